// Write an entry and an exit protocol
// of your own in place of the semaphore.
semaphore mutex = 1;

void P(int i) {
  while (true) {
    wait(mutex);
    critical_section();
    signal(mutex);
    remainder_section();
  }
}

void main() {
  cobegin { P(0); P(1); }
}
