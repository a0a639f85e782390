#include "request.pml"
#define N 2
bool busy[2];
byte turn;
inline entry() {
    busy[_pid] = true;
    turn = _pid;
    do
    :: atomic { busy[other] -> ask }; if :: turn == other :: else -> break fi
    :: atomic { !busy[other] -> ask }; break
    od
}
inline leave() { busy[_pid] = false }
#include "harness.pml"
