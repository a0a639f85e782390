#include "request.pml"
#define N 2
bool busy[2];
byte turn;
inline entry() {
    busy[_pid] = true;
    do
    :: atomic { busy[other] -> ask };
       if
       :: turn == other ->
          busy[_pid] = false;
          do :: turn == other -> skip :: else -> break od;
          busy[_pid] = true
       :: else
       fi
    :: atomic { !busy[other] -> ask }; break
    od
}
inline leave() { turn = other; busy[_pid] = false }
#include "harness.pml"
