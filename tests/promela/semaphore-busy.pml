#include "request.pml"
#define N 3
byte mutex = 1;
inline entry() { do :: atomic { mutex == 0 -> ask } :: atomic { mutex > 0 -> mutex--; ask }; break od }
inline leave() { mutex++ }
#include "harness.pml"
