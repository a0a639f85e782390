#include "request.pml"
#define N 2
byte turn;
inline entry() { do :: atomic { turn == other -> ask } :: atomic { turn != other -> ask }; break od }
inline leave() { turn = other }
#include "harness.pml"
