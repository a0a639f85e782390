#include "request.pml"
#define N 2
bool busy[2];
inline entry() {
    do :: atomic { busy[other] -> ask } :: atomic { !busy[other] -> ask }; break od;
    busy[_pid] = true
}
inline leave() { busy[_pid] = false }
#include "harness.pml"
