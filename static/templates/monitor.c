// A monitor lends out one resource.
monitor lender {
  bool busy;
  condition returned;

  void borrow() {
    while (busy) wait(returned);
    busy = true;
  }

  void give_back() {
    busy = false;
    signal(returned);
  }
}

void P(int i) {
  while (true) {
    lender.borrow();
    critical_section();
    lender.give_back();
    remainder_section();
  }
}

void main() {
  cobegin { P(0); P(1); }
}
