/* A deadlock is an invalid end state. SEATS is 5 for the naive philosophers, and 4 for the mended ones. */
#define N 5
byte fork[N] = 1, seats = SEATS;
#define take(semaphore) d_step { semaphore > 0 -> semaphore-- }

active [N] proctype philosopher() {
    do
    :: take(seats); take(fork[_pid]); take(fork[(_pid + 1) % N]);
       fork[_pid]++; fork[(_pid + 1) % N]++; seats++
    od
}
