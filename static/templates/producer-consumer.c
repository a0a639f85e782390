// Three items pass through two slots.
const int N = 2;
int buffer[N];
semaphore empty = N;
semaphore full = 0;

void producer() {
  for (int k = 0; k < 3; k++) {
    wait(empty);
    buffer[k % N] = k + 1;
    signal(full);
  }
}

void consumer() {
  for (int k = 0; k < 3; k++) {
    wait(full);
    cout << buffer[k % N] << endl;
    signal(empty);
  }
}

void main() {
  cobegin { producer(); consumer(); }
}
