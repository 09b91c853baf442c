namespace Pgf.Tests.Models;

/// <summary>
/// The time-limited queue as a Markov chain on the server's phase, the customers present and the remaining service,
/// stepped until it settles. Each law is a list of the chances of 0, 1, 2 and so on.
/// </summary>
internal sealed class SlotChain
{
    private readonly double[] _service;
    private readonly double[,,] _law;

    /// <summary>A phase below the limit counts the visit's slots, and one from it on the vacation slots that follow the next.</summary>
    public SlotChain(double[] arrivals, double[] service, double[] vacation, int limit, int mostPresent)
    {
        _service = service;
        _law = new double[limit + vacation.Length - 1, mostPresent + 1, service.Length];
        _law[limit, 0, 0] = 1;
        for (var change = 1.0; change > 2e-15;)
        {
            var next = new double[_law.GetLength(0), mostPresent + 1, service.Length];
            void Settle(int phase, int present, int left, double chance)
            {
                if (present > 0 && left == 0)
                {
                    for (var length = 1; length < service.Length; length++)
                    {
                        Settle(phase, present, length, chance * service[length]);
                    }
                }
                else if (phase < 0 || (phase < limit && present == 0))
                {
                    for (var length = 1; length < vacation.Length; length++)
                    {
                        next[limit + length - 1, present, left] += chance * vacation[length];
                    }
                }
                else
                {
                    next[phase, present, left] += chance;
                }
            }

            foreach (var (phase, present, left, chance) in States())
            {
                // Staying put now and then keeps a periodic chain from cycling.
                next[phase, present, left] += chance / 8;
                var following = phase > limit ? phase - 1 : phase == limit ? 0 : phase + 1 == limit ? -1 : phase + 1;
                var (stay, rest) = phase >= limit ? (present, left) : (left == 1 ? present - 1 : present, left - 1);
                for (var batch = 0; batch < arrivals.Length; batch++)
                {
                    Settle(following, Math.Min(stay + batch, mostPresent), rest, chance * 7 / 8 * arrivals[batch]);
                }
            }

            var before = _law;
            _law = next;
            change = States().Sum(state => Math.Abs(state.Chance - before[state.Phase, state.Present, state.Left]));
        }
    }

    public double MeanNumber => States().Sum(state => state.Chance * state.Present);

    public double MeanWork => States().Where(state => state.Present > 0)
        .Sum(state => state.Chance * (state.Left + ((state.Present - 1) * _service.Select((chance, length) => chance * length).Sum())));

    public double Number(int n) => States().Where(state => state.Present == n).Sum(state => state.Chance);

    public double Work(int n) => States().Where(state => state.Present <= n).Sum(state => state.Chance * Services(Math.Max(state.Present - 1, 0), n - state.Left));

    /// <summary>The chance that so many services take so many slots.</summary>
    private double Services(int count, int slots) => slots < count ? 0
        : count == 0 ? (slots == 0 ? 1 : 0)
        : Enumerable.Range(1, _service.Length - 1).Sum(length => _service[length] * Services(count - 1, slots - length));

    private IEnumerable<(int Phase, int Present, int Left, double Chance)> States()
    {
        var (phases, counts, lengths) = (_law.GetLength(0), _law.GetLength(1), _law.GetLength(2));
        for (var i = 0; i < _law.Length; i++)
        {
            var (phase, present, left) = (i % phases, i / phases % counts, i / phases / counts % lengths);
            if (_law[phase, present, left] > 0)
            {
                yield return (phase, present, left, _law[phase, present, left]);
            }
        }
    }
}
