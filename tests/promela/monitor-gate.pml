/* A lock that is built from a monitor. The environment's `gate` is `while` or `if` for the test before its wait, or
   `none` if the critical section lies in the monitor itself. */
#include "request.pml"
#define N 3
#define woken k
#include "monitor.pml"
bool busy;

inline entry() {
    atomic { ask; line_up() };
    obtain();
    if
    :: c_expr { !gated }
    :: else ->
        if
        :: c_expr { gate_loops } -> do :: busy -> wait(0) :: else -> break od
        :: else -> if :: busy -> wait(0) :: else fi
        fi;
        busy = true;
        leave_monitor()
    fi
}
inline leave() {
    if
    :: c_expr { !gated }
    :: else -> enter_monitor(); busy = false; signal(0)
    fi;
    leave_monitor()
}
#include "harness.pml"

active proctype Noise() { make_noise() }
