using Pgf.Numerics;

namespace Pgf.Symbolic.Series;

/// <summary>
/// exp, ln and powers, each from its differential equation. The Euler operator Σ tᵢ∂ᵢ multiplies the part of
/// degree n by n, so the recurrences of one variable serve for any number.
/// </summary>
internal static class Elementary
{
    /// <summary>From g' = f'g: n·gₙ = Σ k·fₖ·gₙ₋ₖ.</summary>
    public static Series<T> Exp<T>(this Series<T> f) =>
        new Recurrence<T>(f, f.Field.Exp(f.Value), Unbounded(f), f.Field.One, (k, _) => f.Field.From(k));

    /// <summary>For f₀ ≠ 0. From fg' = f': n·f₀·gₙ = n·fₙ + Σ (k − n)·fₖ·gₙ₋ₖ.</summary>
    public static Series<T> Log<T>(this Series<T> f) =>
        new Recurrence<T>(f, f.Field.Log(f.Value), Unbounded(f), f.Value, (k, n) => f.Field.From(k - n)) { IsForced = true };

    /// <summary>For f₀ ≠ 0. From fg' = p·f'g: n·f₀·gₙ = Σ ((p + 1)k − n)·fₖ·gₙ₋ₖ.</summary>
    public static Series<T> Power<T>(this Series<T> f, T p)
    {
        var field = f.Field;
        var high = field.AsRational(p)?.AsInt() is >= 0 and var whole ? (long)whole * f.High : Unbounded(f);
        return new Recurrence<T>(f, field.Power(f.Value, p), high, f.Value, (k, n) => field.Add(field.Scale(p, k), field.From(k - n)));
    }

    private static long Unbounded<T>(Series<T> f) => f.IsConstant ? 0 : Series<T>.Unbounded;

    /// <summary>n·divisor·gₙ = Σ weight(k, n)·fₖ·gₙ₋ₖ over k from 1 to n, plus n·fₙ if it is forced.</summary>
    private sealed class Recurrence<T>(Series<T> f, T start, long high, T divisor, Func<int, int, T> weight) : ConvolutionSeries<T>(f.Ring, 0, high)
    {
        public bool IsForced { get; init; }

        protected override T[] Compute(int degree) => degree == 0 ? [start] : base.Compute(degree);

        protected override void AddBulk(ProductSum<T> sum, int degree)
        {
            for (var k = Math.Max(f.Low, 1); k < degree && k <= f.High; k++)
            {
                AddTerm(sum, k, degree);
            }
        }

        protected override void AddEnds(ProductSum<T> sum, int degree)
        {
            AddTerm(sum, degree, degree);
            if (IsForced)
            {
                sum.Add(Field.From(degree), f[degree]);
            }
        }

        protected override T[] Finish(T[] total, int degree) =>
            Array.ConvertAll(total, c => Field.Scale(Field.Divide(c, divisor), new Rational(1, degree)));

        private void AddTerm(ProductSum<T> sum, int k, int degree)
        {
            if (!f[k].All(Field.IsZero))
            {
                var factor = weight(k, degree);
                sum.Add(Array.ConvertAll(f[k], c => Field.Multiply(factor, c)), k, this[degree - k]);
            }
        }
    }
}
