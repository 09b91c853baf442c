using BenchmarkDotNet.Attributes;
using Pgf.Models;
using Pgf.Numerics;
using Pgf.Symbolic.Sweeping;

namespace Pgf.Benchmarks;

/// <summary>The train model's class-2 delay variance with Poisson starts, at a million points, without the derivation.</summary>
public class SweepEvaluation
{
    private static readonly Rational[] Loads = [.. Enumerable.Range(1, 40).Select(i => new Rational(i, 100))];
    private static readonly Rational[] Persistences = [.. Enumerable.Range(1, 25).Select(i => new Rational(i, 26))];

    private readonly Axis[] _axes = [new("rho_1", Loads), new("rho_2", Loads), new("sigma_1", Persistences), new("sigma_2", Persistences)];
    private readonly double[] _scalar = new double[1_000_000];
    private Sweeper _sweeper = null!;
    private CompiledModel _compiled = null!;
    private Cells _cells = null!;

    [GlobalSetup]
    public void CompileAndCheck()
    {
        var model = Catalogue.Load("train-priority").With("B(x, y)", "exp(ρ_1 (1 - σ_1)(x - 1) + ρ_2 (1 - σ_2)(y - 1))").Bound;
        _sweeper = new(model with { Queries = model.Queries.RemoveAll(query => query.Name != "var_delay_2") }, _axes, null, new Budget(Limits.Default));
        (_compiled, _cells) = (_sweeper.Compile()!, new(1, _scalar.Length));
        Compiled();
        ScalarCSharp();
        if (!_scalar.Zip(_cells.Values[0]).All(pair => Math.Abs((pair.First / pair.Second) - 1) < 1e-9))
        {
            throw new InvalidOperationException("The sweep and the scalar code disagree.");
        }
    }

    /// <summary>On all cores, with the conditions checked and the rounding error bounded at each point.</summary>
    [Benchmark]
    public void Compiled() => _sweeper.Evaluate(_compiled, _cells, null);

    [Benchmark(Baseline = true)]
    public void ScalarCSharp()
    {
        var point = 0;
        foreach (var rho1 in _axes[0].Doubles)
        {
            foreach (var rho2 in _axes[1].Doubles)
            {
                foreach (var sigma1 in _axes[2].Doubles)
                {
                    foreach (var sigma2 in _axes[3].Doubles)
                    {
                        _scalar[point++] = Variance(rho1, rho2, sigma1, sigma2);
                    }
                }
            }
        }
    }

    private static double Variance(double rho1, double rho2, double sigma1, double sigma2)
    {
        double a = 1 - sigma1, b = 1 - sigma2, c = 1 - rho1, d = c - rho2;
        var root = (a + (sigma2 * a) + (2 * rho1 * (sigma1 - sigma2))) / (2 * a * b * c * d);
        return (1 / (b * b)) - (1 / b) - (((12 * sigma2) - rho2 + (sigma2 * rho2 * (8 - sigma2))) / (6 * b * b * c)) - (1 / (6 * c * c * c * d))
            + (2 * rho1 * (1 + sigma1 + (sigma1 * sigma1)) / (3 * a * a * c * c * c * d)) + (root * root) - (1.0 / 12);
    }
}
