namespace Pgf.Tests.Models;

/// <summary>The Markov chain of the slot rules, for laws of finite support, with each queue cut off far out in its tail.</summary>
internal sealed class FeedbackVacationChain(double[] arrivalsH, double[] arrivalsN, double alphaH, double alphaN, double[] closeTime, double[] vacation)
{
    private const int Room = 30;

    // The phases: serving before the first N slot, serving after it, and then the slots left of a close time or a vacation.
    private const int First = 0, Later = 1;

    private int Phases => 2 + closeTime.Length + vacation.Length;

    /// <summary>The stationary means at the start of a slot, by the results' labels.</summary>
    public Dictionary<string, double> Solve()
    {
        var law = new double[Phases, Room, Room];
        law[First, 1, 0] = 1;
        for (var slot = 0; slot < 500; slot++)
        {
            law = Step(law);
        }

        double Mean(Func<int, int, int, double> value) => States().Sum(s => law[s.Phase, s.H, s.N] * value(s.Phase, s.H, s.N));
        double Chance(Func<int, int, bool> holds) => Mean((phase, h, _) => holds(phase, h) ? 1 : 0);
        var lastService = Mean((phase, h, n) => phase > Later || h + n > 1 ? 0 : (1 - (h == 1 ? alphaH : alphaN)) * arrivalsH[0] * arrivalsN[0]);
        return new()
        {
            ["mean_queue_H"] = Mean((_, h, _) => h),
            ["mean_queue_N"] = Mean((_, _, n) => n),
            ["prob_close"] = Chance((phase, _) => phase > Later && phase < Away(0)),
            ["prob_vacation"] = Chance((phase, _) => phase >= Away(0)),
            ["prob_fb"] = Chance((phase, h) => phase == First && h > 0),
            ["prob_bh"] = Chance((phase, h) => phase == Later && h > 0),
            ["prob_bn"] = Chance((phase, h) => phase <= Later && h == 0),
            ["mean_busy"] = Chance((phase, _) => phase <= Later) / lastService,
            ["mean_cycle"] = 1 / lastService,
        };
    }

    private static int Closing(int left) => 2 + left;

    private int Away(int left) => 2 + closeTime.Length + left;

    private IEnumerable<(int Phase, int H, int N)> States() =>
        from phase in Enumerable.Range(0, Phases) from h in Enumerable.Range(0, Room) from n in Enumerable.Range(0, Room) select (phase, h, n);

    private double[,,] Step(double[,,] law)
    {
        var next = new double[Phases, Room, Room];
        void BeginVacation(double mass)
        {
            for (var length = 1; length < vacation.Length; length++)
            {
                next[Away(length), 0, 0] += mass * vacation[length] / (1 - vacation[0]);
            }
        }

        void End(int phase, int h, int n, double mass)
        {
            if (phase <= Later && h + n == 0)
            {
                BeginVacation(mass * closeTime[0]);
                for (var length = 1; length < closeTime.Length; length++)
                {
                    next[Closing(length), 0, 0] += mass * closeTime[length];
                }
            }
            else if (h + n == 0 && (phase == Closing(1) || phase == Away(1)))
            {
                BeginVacation(mass);
            }
            else
            {
                next[phase <= Later ? phase : h + n > 0 && phase <= Away(1) ? First : phase - 1, h, n] += mass;
            }
        }

        void Arrive(int phase, int h, int n, double mass)
        {
            for (var i = 0; i < arrivalsH.Length; i++)
            {
                for (var j = 0; j < arrivalsN.Length; j++)
                {
                    End(phase, Math.Min(h + i, Room - 1), Math.Min(n + j, Room - 1), mass * arrivalsH[i] * arrivalsN[j]);
                }
            }
        }

        foreach (var (phase, h, n) in States().Where(s => law[s.Phase, s.H, s.N] > 1e-18))
        {
            var mass = law[phase, h, n];
            if (phase > Later)
            {
                Arrive(phase, h, n, mass);
            }
            else if (h > 0)
            {
                Arrive(phase, h, n, mass * alphaH);
                Arrive(phase, h - 1, n, mass * (1 - alphaH));
            }
            else
            {
                Arrive(Later, 0, n, mass * alphaN);
                Arrive(Later, 0, n - 1, mass * (1 - alphaN));
            }
        }

        return next;
    }
}
