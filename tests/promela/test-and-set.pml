#include "request.pml"
#define N 3
bool held;
inline entry() { do :: atomic { held -> ask } :: atomic { !held -> held = true; ask }; break od }
inline leave() { held = false }
#include "harness.pml"
