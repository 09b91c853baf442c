using System.Numerics;
using Pgf.Numerics;
using Pgf.Numerics.Markov;

namespace Pgf.Tests.Numerics.Markov;

public sealed class StateReductionTests
{
    [Fact]
    public void A_birth_and_death_chain_keeps_its_digits_far_below_the_range_of_doubles()
    {
        const int States = 600;
        var load = new Rational(1, 30);
        var rates = Enumerable.Range(0, States).Select(n => new[] { (n - 1, Rational.One), (n + 1, load) }.Where(move => move.Item1 is >= 0 and < States).ToArray()).ToArray();
        var found = Solve(rates, PositiveArithmetic.Fast);
        foreach (var n in new[] { 0, 50, 300, States - 1 })
        {
            AssertEncloses(found[n], Rational.Pow(load, n) * (1 - load) / (1 - Rational.Pow(load, States)), 80);
        }
    }

    [Fact]
    public void Random_chains_balance_exactly_and_the_bounds_hold_the_exact_law()
    {
        var random = new Random(5);
        for (var trial = 0; trial < 12; trial++)
        {
            var states = random.Next(1, 10);
            Rational Rate() => new Rational(random.Next(1, 100), random.Next(1, 100)) * Rational.Pow(10, random.Next(-120, 120));
            var rates = Enumerable.Range(0, states).Select(n => new[] { (n + 1) % states, random.Next(states), random.Next(states) }.Distinct().Select(to => (To: to, Rate: Rate())).ToArray()).ToArray();
            var (exact, _) = StateReduction<Rational>.Solve(states, (n, moves) => moves.AddRange(rates[n]), PositiveArithmetic.Exact(64), new(Limits.Default));
            var net = new Rational[states];
            foreach (var (from, to, rate) in rates.SelectMany((moves, from) => moves.Select(move => (from, move.To, move.Rate))))
            {
                net[from] -= exact[from] * rate;
                net[to] += exact[from] * rate;
            }

            Assert.All(net, flow => Assert.True(flow.IsZero));
            Assert.Equal(Rational.One, exact.Aggregate((a, b) => a + b));
            Assert.All(Solve(rates, PositiveArithmetic.Fast).Zip(exact), pair => AssertEncloses(pair.First, pair.Second, 85));
            Assert.All(Solve(rates, PositiveArithmetic.Precise(300)).Zip(exact), pair => AssertEncloses(pair.First, pair.Second, 280));
        }
    }

    [Fact]
    public void Each_double_word_operation_is_within_its_roundoff()
    {
        var random = new Random(6);
        DoubleWord Any(int scale) => DoubleWord.From(new Rational(random.NextInt64(1, long.MaxValue), random.NextInt64(1, long.MaxValue)) * Rational.Pow(2, scale));
        for (var trial = 0; trial < 500; trial++)
        {
            var scale = (256 * random.Next(-4, 5)) + random.Next(-3, 4);
            var (a, b) = (Any(scale), Any(trial % 2 == 0 ? scale + random.Next(-60, 60) : random.Next(-1200, 1200)));
            var (x, y) = (a.ToBall().ToRational(), b.ToBall().ToRational());
            Assert.All([(a + b, x + y), (a * b, x * y), (a / b, x / y)], pair => AssertEncloses(PositiveArithmetic.Fast.Enclose(pair.Item1, 0.5), pair.Item2, 100));
        }
    }

    [Fact]
    public void A_chain_that_is_caught_short_of_its_last_state_is_refused() =>
        Assert.Throws<DomainException>(() => Solve([[(1, 1)], [(0, 1)], [(0, 1)]], PositiveArithmetic.Fast));

    private static Ball[] Solve<T>((int To, Rational Rate)[][] rates, PositiveArithmetic<T> arithmetic)
        where T : struct, IAdditionOperators<T, T, T>, IMultiplyOperators<T, T, T>, IDivisionOperators<T, T, T>
    {
        var (found, roundings) = StateReduction<T>.Solve(rates.Length, (n, moves) => moves.AddRange(rates[n].Select(move => (move.To, arithmetic.From(move.Rate)))), arithmetic, new(Limits.Default));
        return Array.ConvertAll(found, value => arithmetic.Enclose(value, roundings));
    }

    private static void AssertEncloses(Ball ball, Rational truth, int bits)
    {
        Assert.True((ball.WithBits(600) - Ball.From(truth, 600)).ContainsZero);
        Assert.InRange(ball.Log2Size - ball.Log2Radius, bits, double.PositiveInfinity);
    }
}
