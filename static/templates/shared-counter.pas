{ Which totals can this print? }
program shared_counter;
var total: integer;

procedure adder;
var k: integer;
begin
  for k := 1 to 2 do
    total := total + 1
end;

begin
  cobegin adder; adder coend;
  writeln('total: ', total)
end.
