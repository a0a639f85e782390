{ Write an entry and an exit protocol
  of your own in place of the semaphore. }
program mutual_exclusion;
var mutex: semaphore := 1;

procedure P(i: integer);
begin
  repeat
    wait(mutex);
    critical_section;
    signal(mutex);
    remainder_section
  forever
end;

begin
  cobegin P(0); P(1) coend
end.
