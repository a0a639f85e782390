#include "request.pml"
#define N 2
bool busy[2];
inline entry() {
    busy[_pid] = true;
    do
    :: atomic { busy[other] -> ask }; busy[_pid] = false; busy[_pid] = true
    :: atomic { !busy[other] -> ask }; break
    od
}
inline leave() { busy[_pid] = false }
#include "harness.pml"
