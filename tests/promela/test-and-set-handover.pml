#include "request.pml"
#define N 3
bool held, asking[N];
inline entry() {
    asking[_pid] = true;
    key = true;
    do
    :: atomic { asking[_pid] && key -> ask }; d_step { key = held; held = true }
    :: atomic { !(asking[_pid] && key) -> ask }; break
    od;
    asking[_pid] = false
}
inline leave() {
    k = (_pid + 1) % N;
    do :: k != _pid && !asking[k] -> k = (k + 1) % N :: else -> break od;
    if :: k == _pid -> held = false :: else -> asking[k] = false fi
}
#include "harness.pml"
