/* The sections and the properties, for every twin. A twin defines N, entry() and leave(), and then includes this.
   The twins are symmetric, so the properties speak of process 0 alone. */
bool trying[N];
byte inside;
byte overtaken; /* Others' entries since process 0 asked, counted up to 3. */

active [N] proctype P() {
    byte k;
    bool key;
    do
    :: trying[_pid] = true;
       entry();
       atomic {
           trying[_pid] = false;
           inside++;
           if
           :: _pid == 0 -> asked = false; overtaken = 0
           :: _pid != 0 && asked && overtaken < 3 -> overtaken++
           :: else
           fi
       };
       inside--;
       leave()
    :: break /* It stays in its remainder for ever. */
    od
}

ltl mutual_exclusion { [] (inside <= 1) }
ltl progress { [] (trying[0] -> <> (inside > 0)) }
ltl starvation_freedom { [] (trying[0] -> <> !trying[0]) }
ltl bound_0 { [] (overtaken <= 0) }
ltl bound_1 { [] (overtaken <= 1) }
ltl bound_2 { [] (overtaken <= 2) }
