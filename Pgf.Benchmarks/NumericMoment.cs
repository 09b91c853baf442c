using BenchmarkDotNet.Attributes;

namespace Pgf.Benchmarks;

/// <summary>A moment of high order with numbers for the parameters, whose cost must be polynomial in the order.</summary>
public class NumericMoment
{
    private readonly Model _queue = Model.Parse("Θ(z) = z A(Θ) B(Θ)").With("A", Law.Poisson(0.3)).With("B", Law.Bernoulli(0.25));

    [Params(25, 50, 100)]
    public int Order { get; set; }

    [Benchmark]
    public double Moment() => _queue.Moment("Θ", Order).Value!.Value;
}
