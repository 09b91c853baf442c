using Pgf.Numerics;
using Pgf.Symbolic.Binding;
using Pgf.Symbolic.Printing;

namespace Pgf.Tests.Printing;

/// <summary>Builds forms briefly. A string is a name and an int is a number.</summary>
internal static class Forms
{
    public static Form Of(object part) => part switch
    {
        string name => new NameForm(name),
        int number => new NumberForm(number),
        Rational number => new NumberForm(number),
        _ => (Form)part,
    };

    public static Form Sum(params object[] terms) => new SumForm([.. terms.Select(Of)]);

    public static Form Minus(object operand) => new NegateForm(Of(operand));

    public static Form Product(params object[] factors) => new ProductForm([.. factors.Select(Of)]);

    public static Form Over(object numerator, object denominator) => new QuotientForm(Of(numerator), Of(denominator));

    public static Form Power(object @base, object exponent) => new PowerForm(Of(@base), Of(exponent));

    public static Form Apply(Builtin function, params object[] arguments) => new BuiltinForm(function, [.. arguments.Select(Of)]);

    public static Form Call(string function, int[] orders, params object[] arguments) => new CallForm(function, [.. orders], [.. arguments.Select(Of)]);
}
