using Pgf.Numerics;
using Pgf.Numerics.Inversion;

namespace Pgf.Tests.Numerics.Inversion;

/// <summary>A transform written as a formula, with series arithmetic of its own, so that inversion is tested alone.</summary>
internal sealed record Curve(char Operation, Curve Left = null, Curve Right = null, Rational Constant = default) : ITransform
{
    public static Curve Z { get; } = new('z');

    public string Name => "G";

    public static implicit operator Curve(double value) => Of(Rational.FromShortestDecimal(value));

    public static Curve operator +(Curve a, Curve b) => new('+', a, b);

    public static Curve operator -(Curve a, Curve b) => a + (-1 * b);

    public static Curve operator *(Curve a, Curve b) => new('*', a, b);

    public static Curve operator /(Curve a, Curve b) => new('/', a, b);

    public static Curve Of(Rational value) => new('c', Constant: value);

    public static Curve Exp(Curve a) => new('e', a);

    /// <summary>The least solution of w = a·exp(w).</summary>
    public static Curve Tree(Curve a) => new('t', a);

    public Curve Pow(double exponent) => new('^', this, Constant: Rational.FromShortestDecimal(exponent));

    public Func<T, T> Sampler<T>(IBallField<T> field, Budget budget)
        where T : struct, IBall<T> => point => Expand(field, point, 1, null)[0];

    public T[] Taylor<T>(IBallField<T> field, T point, int order, Budget budget)
        where T : struct, IBall<T> => Expand(field, point, order + 1, null);

    public T[] Guards<T>(IBallField<T> field, T point, Budget budget)
        where T : struct, IBall<T>
    {
        List<T> guards = [];
        Expand(field, point, 1, guards);
        return [.. guards];
    }

    public override string ToString() => Name;

    private static T[] Product<T>(IBallField<T> f, T[] a, T[] b)
        where T : struct, IBall<T> => Recur(f, a[0] * b[0], a.Length, (n, k, _) => a[k] * b[n - k], (n, sum) => sum + (a[0] * b[n]));

    private static T[] Quotient<T>(IBallField<T> f, T[] a, T[] b)
        where T : struct, IBall<T> => Recur(f, a[0] / b[0], a.Length, (n, k, g) => b[k] * g[n - k], (n, sum) => (a[n] - sum) / b[0]);

    /// <summary>gₙ = finish(n, Σ term(n, k)) over k = 1 to n.</summary>
    private static T[] Recur<T>(IBallField<T> f, T first, int length, Func<int, int, T[], T> term, Func<int, T, T> finish)
        where T : struct, IBall<T>
    {
        var g = new T[length];
        g[0] = first;
        for (var n = 1; n < length; n++)
        {
            g[n] = finish(n, Enumerable.Range(1, n).Aggregate(f.Zero, (sum, k) => f.Add(sum, term(n, k, g))));
        }

        return g;
    }

    private static T TreeValue<T>(IBallField<T> f, T a)
        where T : struct, IBall<T>
    {
        var w = (f.One - f.Power(f.One - (a * f.Exp(f.One)), f.From(new(1, 2)))).Midpoint;
        w = a.Log2Size < -3 ? a.Midpoint : w;
        for (var i = 0; ; i++)
        {
            var image = a * f.Exp(w);
            var step = (image - w) / (f.One - image);
            if (step.ContainsZero || i == 100)
            {
                return (w + step).Widen(step.Log2Size).Widen(step.Log2Radius);
            }

            w = (w + step).Midpoint;
        }
    }

    private T[] Expand<T>(IBallField<T> f, T point, int length, List<T> guards)
        where T : struct, IBall<T>
    {
        var (a, b) = (Left?.Expand(f, point, length, guards), Right?.Expand(f, point, length, guards));
        T[] Line(T value, T slope) => [.. Enumerable.Range(0, length).Select(k => k == 0 ? value : k == 1 ? slope : f.Zero)];
        switch (Operation)
        {
            case 'z' or 'c':
                return Operation == 'z' ? Line(point, f.One) : Line(f.From(Constant), f.Zero);
            case '+':
                return [.. a.Zip(b, f.Add)];
            case '*':
                return Product(f, a, b);
            case '/':
                guards?.Add(b[0]);
                return a[0].ContainsZero && b[0].ContainsZero && (f.IsZero(point) || f.IsZero(point - f.One))
                    ? Quotient(f, Left.Expand(f, point, length + 1, null)[1..], Right.Expand(f, point, length + 1, null)[1..])
                    : Quotient(f, a, b);
            case 'e':
                return Recur(f, f.Exp(a[0]), length, (n, k, g) => f.From(k) * a[k] * g[n - k], (n, sum) => sum / f.From(n));
            case 't':
                // w = a·v and v = exp(w), solved order by order.
                var (w, v) = (Line(TreeValue(f, a[0]), f.Zero), new T[length]);
                v[0] = f.Exp(w[0]);
                for (var n = 1; n < length; n++)
                {
                    var rest = Enumerable.Range(1, n - 1).Aggregate(f.Zero, (sum, k) => f.Add(sum, f.From(k) * w[k] * v[n - k])) / f.From(n);
                    w[n] = Enumerable.Range(1, n).Aggregate(a[0] * rest, (sum, k) => f.Add(sum, a[k] * v[n - k])) / (f.One - w[0]);
                    v[n] = rest + (w[n] * v[0]);
                }

                return w;
            case '^' when Constant.IsInteger && length > 1:
                var power = Line(f.One, f.Zero);
                for (var rest = Constant.Numerator; rest > 0; rest >>= 1, a = Product(f, a, a))
                {
                    power = rest.IsEven ? power : Product(f, power, a);
                }

                return power;
            default:
                guards?.AddRange(Constant.IsInteger ? [] : [a[0]]);
                return length > 1 && a[0].ContainsZero
                    ? throw new DomainException("a branch point")
                    : Recur(f, f.Power(a[0], f.From(Constant)), length, (n, k, g) => f.From((Constant * k) - n + k) * a[k] * g[n - k], (n, sum) => sum / (f.From(n) * a[0]));
        }
    }
}
