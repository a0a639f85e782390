#include "request.pml"
#define N 3
byte mutex = 1;
bool asleep[N];
inline entry() {
    d_step { ask; if :: mutex > 0 -> mutex-- :: else -> asleep[_pid] = true fi };
    !asleep[_pid]
}
inline leave() {
    atomic {
        if
        :: asleep[0] -> asleep[0] = false
        :: asleep[1] -> asleep[1] = false
        :: asleep[2] -> asleep[2] = false
        :: else -> mutex++
        fi
    }
}
#include "harness.pml"
