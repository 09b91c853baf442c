using BenchmarkDotNet.Attributes;
using Pgf.Numerics;
using Pgf.Symbolic.Algebra;

namespace Pgf.Benchmarks;

/// <summary>A factorial moment as an expanded numerator over a factored denominator, with no printing.</summary>
[MemoryDiagnoser]
public class HighOrder
{
    // The peers' values at the check point of peers/README.md.
    private static readonly Dictionary<string, (string Top, string Bottom)> CheckValues = new()
    {
        ["busy 14"] = ("65003034006525952562627650877779968", "3814697265625"),
        ["kernel 9"] = ("10824307285651338717415", "2914472558592"),
        ["priority 8"] = ("51784196430662872911", "327680000000"),
    };

    private Model _model = null!;
    private string _query = "";

    public static IEnumerable<string> Workloads => CheckValues.Keys;

    [ParamsSource(nameof(Workloads))]
    public string Workload { get; set; } = "";

    [GlobalSetup]
    public void LoadAndCheck()
    {
        var words = Workload.Split(' ');
        (_model, _query) = (Model.Load(Path.Combine(AppContext.BaseDirectory, "peers", words[0] + ".pgf")), $"FactorialMoment[F, {words[1]}]");
        var moment = (Fraction)Derive();
        var (top, bottom) = CheckValues[Workload];
        if (moment.ResidueAt(symbol => Modular.Reduce(AtCheckPoint(moment.Field[symbol]))) != Modular.Reduce(Rational.ParseDecimal(top) / Rational.ParseDecimal(bottom)))
        {
            throw new InvalidOperationException($"{Workload} does not have the check value.");
        }
    }

    [Benchmark]
    public object Derive()
    {
        var moment = _model.Derive(_query).Answer.Exact!;
        return moment.Field.Expanded(moment);
    }

    private static Rational AtCheckPoint(Atom atom) => atom switch
    {
        { Orders: [var i, var j] } => Rational.Factorial(i + (2 * j)) / (Rational.Pow(3, i) * Rational.Pow(8, j)),
        { Name: "A", Orders: [var k] } => Rational.Factorial(k) / Rational.Pow(3, k),
        { Orders: [var k] } => Rational.Pow(4, -k),
        _ => new(1, atom.Name == "sigma_1" ? 5 : 7),
    };
}
