const int N = 12;
semaphore customers, barbers, mutex = 1; int waiting;
server void barber() { while (true) { wait(customers); wait(mutex); waiting--; signal(barbers); signal(mutex); cut_hair(); } }
void customer() { wait(mutex); if (waiting < 5) { waiting++; signal(customers); signal(mutex); wait(barbers); get_haircut(); } else signal(mutex); }
void main() { cobegin { barber(); for (int i = 0; i < N; i++) customer(); } }
