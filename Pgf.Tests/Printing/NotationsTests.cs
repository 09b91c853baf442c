using System.Xml.Linq;
using Pgf.Numerics;
using Pgf.Symbolic.Binding;
using Pgf.Symbolic.Printing;
using static Pgf.Tests.Printing.Forms;

namespace Pgf.Tests.Printing;

public class NotationsTests
{
    private static readonly Form Wait = Over(Product("lambda", "b_2"), Product(2, Sum(1, Minus("rho"))));

    [Theory]
    [InlineData(Notation.Text, "λ b₂/[2(1 − ρ)]")]
    [InlineData(Notation.Ascii, "lambda*b_2/(2*(1 - rho))")]
    [InlineData(Notation.Latex, @"\frac{\lambda b_2}{2 (1 - \rho)}")]
    [InlineData(Notation.SymPy, "lambda_*b_2/(2*(1 - rho))")]
    [InlineData(Notation.Mathematica, "lambda*b2/(2*(1 - rho))")]
    [InlineData(Notation.AngouriMath, "lambda_v*b_2/(2*(1 - rho))")]
    [InlineData(Notation.CSharp, "lambda * b_2 / (2.0 * (1.0 - rho))")]
    public void Each_notation_spells_the_mean_wait_in_its_own_way(Notation notation, string expected) =>
        Assert.Equal(expected, Notations.Write(Wait, notation));

    [Theory]
    [InlineData(Notation.Text, "A″(1) + A‴(1) + A′[4](1) + B′[1,0](1,1)")]
    [InlineData(Notation.Ascii, "A''(1) + A'[3](1) + A'[4](1) + B'[1,0](1,1)")]
    [InlineData(Notation.Maple, "D[1, 1](A)(1) + D[1, 1, 1](A)(1) + D[1, 1, 1, 1](A)(1) + D[1](B)(1, 1)")]
    public void Derivatives_carry_their_orders(Notation notation, string expected) =>
        Assert.Equal(expected, Notations.Write(Sum(Call("A", [2], 1), Call("A", [3], 1), Call("A", [4], 1), Call("B", [1, 0], 1, 1)), notation));

    [Fact]
    public void Text_never_sets_factors_so_that_they_read_as_something_else()
    {
        Assert.Equal("(1/2)z", Text(Product(new Rational(1, 2), "z")));
        Assert.Equal("K·(M + 1)", Text(Product("K", Sum("M", 1))));
        Assert.Equal("x^K·(1 − x)", Text(Product(Power("x", "K"), Sum(1, Minus("x")))));
        Assert.Equal("a b·2^n", Text(Product("a", "b", Power(2, "n"))));
        Assert.Equal("2 e^(−λ)", Text(Product(2, Apply(Builtin.Exp, Minus("lambda")))));
        Assert.Equal("e exp(x)", Text(Product("e", Apply(Builtin.Exp, "x"))));
    }

    [Fact]
    public void A_sign_or_a_power_under_a_power_is_bracketed()
    {
        Assert.Equal("(−2)³", Text(Power(-2, 3)));
        Assert.Equal("(x²)^y", Text(Power(Power("x", 2), "y")));
        Assert.Equal("a − (b − c) − 3", Text(Sum("a", Minus(Sum("b", Minus("c"))), -3)));
    }

    [Fact]
    public void Python_gets_no_quotient_of_two_integers() =>
        Assert.Equal("x**(S(1)/3) + S(2)**(-1) + x/2", Notations.Write(Sum(Power("x", new Rational(1, 3)), Power(2, -1), Over("x", 2)), Notation.SymPy));

    [Fact]
    public void MathML_is_well_formed_and_has_a_built_up_fraction()
    {
        var math = XElement.Parse(Notations.MathML(new RelationForm(Wait, Relation.Less, Power(Call("A", [2], 1), 2))));
        Assert.Equal(["λb2", "2(1−ρ)"], math.Element("mfrac").Elements().Select(part => part.Value));
    }

    private static string Text(Form form) => Notations.Write(form, Notation.Text);
}
