/* `ask` joins the shared access with which a process makes its request. */
bool asked;
#define ask asked = (asked || _pid == 0)
#define other (1 - _pid)
