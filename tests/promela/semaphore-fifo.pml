#include "request.pml"
#define N 3
byte mutex = 1;
bool asleep[N];
chan queue = [N] of { byte };
inline entry() {
    d_step { ask; if :: mutex > 0 -> mutex-- :: else -> queue ! _pid; asleep[_pid] = true fi };
    !asleep[_pid]
}
inline leave() { d_step { if :: len(queue) > 0 -> queue ? k; asleep[k] = false; k = 0 :: else -> mutex++ fi } }
#include "harness.pml"
