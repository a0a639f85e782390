/* A monitor with two conditions, from the definitions in docs/language.md. A twin defines N, includes this, starts
   its N processes, and then starts Noise. The settings come from the environment, so one verifier serves them all. */
c_decl {
    extern char *getenv(const char *);
    static int mesa, any, spurious, gated, gate_loops;
    static int is_set(const char *name, char initial) { return getenv(name) && getenv(name)[0] == initial; }
    __attribute__((constructor)) static void read_settings(void) {
        mesa = is_set("signal", 'm'); any = is_set("locks", 'a'); spurious = is_set("wakeups", 's');
        gated = !is_set("gate", 'n'); gate_loops = is_set("gate", 'w');
    }
}
#define MESA c_expr { mesa }
#define BARGING c_expr { mesa && any }
#define SPURIOUS c_expr { spurious }
#define NOBODY N

byte owner = NOBODY;
chan entering = [N] of { byte };
chan signallers = [N] of { byte };
chan waiters[2] = [N] of { byte };
byte sleeps_on[N]; /* One more than the condition, or 0. */
bool unsignalled[N];

/* With barging there is no queue to join. */
inline line_up() {
    if
    :: BARGING
    :: else -> if :: owner == NOBODY -> owner = _pid :: else -> entering ! _pid fi
    fi
}

inline obtain() { atomic { (owner == _pid || owner == NOBODY) -> owner = _pid } }

inline give_up() {
    if
    :: nempty(signallers) -> signallers ? owner
    :: empty(signallers) && nempty(entering) -> entering ? owner
    :: empty(signallers) && empty(entering) -> owner = NOBODY
    fi
}

inline enter_monitor() { atomic { line_up() }; obtain() }
inline leave_monitor() { atomic { give_up() } }

inline wait(c) {
    atomic { sleeps_on[_pid] = c + 1; waiters[c] ! _pid; give_up() };
    atomic {
        sleeps_on[_pid] == 0;
        if :: unsignalled[_pid] -> unsignalled[_pid] = false; line_up() :: else fi
    };
    obtain()
}

inline wake(c, who) { waiters[c] ?? eval(who); sleeps_on[who] = 0 }
inline readmit(who) { if :: BARGING :: else -> entering ! who fi }

/* These two need a local `woken`. */
inline signal(c) {
    atomic {
        if
        :: empty(waiters[c])
        :: nempty(waiters[c]) ->
            if
            :: BARGING -> select (woken : 0 .. N - 1); if :: sleeps_on[woken] == c + 1 :: else -> waiters[c] ? <woken> fi
            :: else -> waiters[c] ? <woken>
            fi;
            wake(c, woken);
            if :: MESA -> readmit(woken) :: else -> signallers ! _pid; owner = woken fi;
            woken = 0
        fi
    };
    owner == _pid
}

inline broadcast(c) {
    atomic {
        do
        :: empty(waiters[c]) -> break
        :: nempty(waiters[c]) -> waiters[c] ? <woken>; wake(c, woken); readmit(woken)
        od;
        woken = 0
    }
}

/* Noise may stop for good at any time, so fairness never forces a spurious wake-up. */
#define disturb(who) atomic { sleeps_on[who] -> unsignalled[who] = true; wake(sleeps_on[who] - 1, who) }
inline make_noise() {
    if
    :: SPURIOUS -> do :: disturb(0) :: disturb(1) :: disturb(2) :: break od
    :: else
    fi
}
