{ A monitor lends out one resource. }
program lending;

monitor lender;
  export borrow, give_back;
  var busy: boolean; returned: condition;

  procedure borrow;
  begin
    while busy do wait(returned);
    busy := true
  end;

  procedure give_back;
  begin
    busy := false;
    signal(returned)
  end;
end;

procedure P(i: integer);
begin
  repeat
    lender.borrow;
    critical_section;
    lender.give_back;
    remainder_section
  forever
end;

begin
  cobegin P(0); P(1) coend
end.
