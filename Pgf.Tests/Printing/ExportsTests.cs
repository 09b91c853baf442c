using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Pgf.Numerics;
using Pgf.Symbolic.Binding;
using Pgf.Symbolic.Printing;
using Pgf.Symbolic.Printing.Exporting;
using static Pgf.Tests.Printing.Forms;

namespace Pgf.Tests.Printing;

public class ExportsTests
{
    private static readonly Form Idle = Sum(1, Minus("lambda"), Minus(Product("gamma", Call("B", [1, 0], 1, 1))));

    // Reserved names, every kind of form, and a label that tries to leave its comment.
    private static readonly (string, Form)[] Awkward =
    [
        ("Var[Theta]", Over(Sum(Call("A", [2], 1), Product("I", Power("N", 2))), Power(Idle, 3))),
        ("in", Over(Product("E", Apply(Builtin.Exp, Minus("lambda")), Call("A", [1], Call("A", [0], 0))), Idle)),
        ("a */ b *) \"c\"\nquit() \\", Sum(Power("N", new Rational(1, 2)), Power("N", new Rational(1, 3)), Apply(Builtin.Log, "N"))),
        ("N", Product(Apply(Builtin.Binomial, "N", 2), Apply(Builtin.Factorial, "N"))),
        ("1st", Of(new Rational(1, 3))),
    ];

    [Theory]
    [InlineData(Notation.SymPy)]
    [InlineData(Notation.Mathematica)]
    [InlineData(Notation.Maple)]
    [InlineData(Notation.Maxima)]
    [InlineData(Notation.AngouriMath)]
    [InlineData(Notation.CSharp)]
    public Task A_program_declares_its_symbols_under_safe_names(Notation target) =>
        Verify(Export(target, Awkward)).UseDirectory("Snapshots").UseFileName($"Export.{target}");

    [Fact]
    public void The_CSharp_export_compiles_and_gives_the_formulas_values()
    {
        var evaluate = Compile(Export(Notation.CSharp, Awkward));
        var point = new Dictionary<string, object>
        {
            ["A_d2_at_1"] = 0.5,
            ["A_d1_at_point"] = 0.25,
            ["B_d1_0_at_1_1"] = 2.0,
            ["lambda"] = 0.25,
            ["gamma"] = 0.125,
            ["I"] = 3.0,
            ["N"] = 4.0,
            ["E"] = 7.0,
        };
        var values = (ITuple)evaluate.Invoke(null, [.. evaluate.GetParameters().Select(parameter => point[parameter.Name])]);
        double[] expected = [388, 3.5 * Math.Exp(-0.25), 2 + Math.Cbrt(4) + Math.Log(4), 144, 1.0 / 3];
        Assert.All(expected, (value, i) => Assert.Equal(value, (double)values[i], 1e-12));
    }

    [Fact]
    public void The_CSharp_export_computes_a_common_part_once() =>
        Assert.Single(Export(Notation.CSharp, Awkward).Split('\n'), line => line.Contains("gamma * B_d1_0_at_1_1", StringComparison.Ordinal));

    [Fact]
    public void A_ratio_of_integers_beyond_doubles_keeps_its_value_in_CSharp()
    {
        var huge = Rational.Pow(10, 400);
        Assert.Equal(3.0, Compile(Export(Notation.CSharp, [("x", Of(((3 * huge) + 1) / huge))])).Invoke(null, []));
    }

    [Fact]
    public void Partial_derivatives_at_one_point_are_distinct_symbols_in_SymPy() =>
        Assert.Equal("B_d2_0_at_1_1 + B_d0_2_at_1_1", Notations.Write(Sum(Call("B", [2, 0], 1, 1), Call("B", [0, 2], 1, 1)), Notation.SymPy));

    [Fact]
    public void Names_that_a_target_would_merge_stay_apart() =>
        Assert.Equal("aB + aB$2", Notations.Write(Sum("a_b", "a_B"), Notation.Mathematica));

    private static string Export(Notation target, (string, Form)[] formulas)
    {
        using var text = new StringWriter { NewLine = "\n" };
        Exports.Write(text, target, formulas, ["Holds if lambda < 1."]);
        return text.ToString();
    }

    private static MethodInfo Compile(string source)
    {
        using var image = new MemoryStream();
        var result = CSharpCompilation.Create(
            "Exported",
            [CSharpSyntaxTree.ParseText(source)],
            [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)],
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary)).Emit(image);
        Assert.DoesNotContain(result.Diagnostics, diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning);
        return Assembly.Load(image.ToArray()).GetType("Formulas").GetMethod("Evaluate");
    }
}
