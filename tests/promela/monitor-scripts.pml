/* Three processes pass a few times through a monitor round a counter. What each does is a row of digits in the
   environment's `script`. The search prints every way in which a run can end. */
#define N 3
#include "monitor.pml"

byte count, ended;
int order; /* Who arrived, passed and left, as digits to the base 4. */

inline note() { order = order * 4 + _pid + 1 }

active [N] proctype P() {
    byte woken, rounds, retests, barred, awaited, result, tells, told;
    c_code {
        const char *row = getenv("script") + 7 * PP->_pid;
        PP->rounds = row[0] - '0'; PP->retests = row[1] - '0'; PP->barred = row[2] - '0'; PP->awaited = row[3] - '0';
        PP->result = row[4] - '0'; PP->tells = row[5] - '0'; PP->told = row[6] - '0';
    };
    do
    :: rounds == 0 -> break
    :: else ->
        enter_monitor();
        note();
        if
        :: retests -> do :: count == barred -> wait(awaited) :: else -> break od
        :: else -> if :: count == barred -> wait(awaited) :: else fi
        fi;
        if :: count == barred -> c_code { printf("ends: failed\n"); }; false :: else fi;
        d_step { count = result; note() };
        if :: tells == 1 -> signal(told) :: tells == 2 -> broadcast(told) :: else fi;
        note();
        leave_monitor();
        rounds--
    od;
    ended++
}

active proctype Noise() { make_noise() }

#define ASLEEP (len(waiters[0]) + len(waiters[1]))
active proctype Watcher() {
    if
    :: atomic { ended == N -> c_code { printf("ends: %d\n", now.order); } }
    :: atomic { ended < N && ended + ASLEEP == N -> c_code { printf("ends: stuck\n"); } }
    fi
}
