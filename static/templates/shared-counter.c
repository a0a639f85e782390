// Which totals can this print?
int total = 0;

void adder() {
  for (int k = 0; k < 2; k++)
    total = total + 1;
}

void main() {
  cobegin { adder(); adder(); }
  cout << "total: " << total << endl;
}
