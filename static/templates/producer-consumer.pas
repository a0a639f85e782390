{ Three items pass through two slots. }
program producer_consumer;
const N = 2;
var
  buffer: array[0..N - 1] of integer;
  empty: semaphore := N;
  full: semaphore := 0;

procedure producer;
var k: integer;
begin
  for k := 0 to 2 do
  begin
    wait(empty);
    buffer[k mod N] := k + 1;
    signal(full)
  end
end;

procedure consumer;
var k: integer;
begin
  for k := 0 to 2 do
  begin
    wait(full);
    writeln(buffer[k mod N]);
    signal(empty)
  end
end;

begin
  cobegin producer; consumer coend
end.
