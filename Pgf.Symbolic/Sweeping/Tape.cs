using System.Numerics;
using System.Runtime.InteropServices;
using Pgf.Numerics;
using Pgf.Symbolic.Binding;
using Pgf.Symbolic.Printing;

namespace Pgf.Symbolic.Sweeping;

internal enum Operation : byte
{
    Input,
    Constant,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Exp,
    Log,
    Factorial,
}

/// <summary>An operation on the results of earlier instructions. An input holds its position, and a constant its value.</summary>
internal readonly record struct Instruction(Operation Operation, int Left = 0, int Right = 0, double Value = 0);

/// <summary>Formulas as one straight line of instructions on doubles, with each common part computed once.</summary>
internal sealed class Tape
{
    // A whole power up to this is multiplied out.
    private const int LargestMultipliedPower = 64;

    private readonly List<Instruction> _instructions = [];
    private readonly Dictionary<Instruction, int> _numbers = [];
    private readonly List<string> _inputs;
    private readonly Budget _budget;

    /// <param name="forms">The formulas.</param>
    /// <param name="inputs">Their symbols in ASCII, in the order of the arguments.</param>
    /// <param name="budget">For the compilation alone.</param>
    public Tape(IEnumerable<Form> forms, IReadOnlyList<string> inputs, Budget budget)
    {
        (_inputs, _budget) = ([.. inputs], budget);
        Outputs = [.. forms.Select(Emit)];
    }

    public ReadOnlySpan<Instruction> Instructions => CollectionsMarshal.AsSpan(_instructions);

    /// <summary>The instruction that gives each formula.</summary>
    public int[] Outputs { get; }

    public static double Apply(Operation operation, double a, double b) => operation switch
    {
        Operation.Add => a + b,
        Operation.Subtract => a - b,
        Operation.Multiply => a * b,
        Operation.Divide => a / b,
        Operation.Power => Math.Pow(a, b),
        Operation.Exp => Math.Exp(a),
        Operation.Log => Math.Log(a),
        _ => MathNet.Numerics.SpecialFunctions.Gamma(a + 1),
    };

    /// <summary>The first formula at one point.</summary>
    public double Evaluate(double[] arguments)
    {
        if (arguments.Length != _inputs.Count)
        {
            throw new ArgumentException($"The function takes {_inputs.Count} values: {string.Join(", ", _inputs)}.", nameof(arguments));
        }

        var values = _instructions.Count <= 2048 ? stackalloc double[_instructions.Count] : new double[_instructions.Count];
        for (var i = 0; i < values.Length; i++)
        {
            var (operation, left, right, value) = Instructions[i];
            values[i] = operation == Operation.Input ? arguments[left] : operation == Operation.Constant ? value : Apply(operation, values[left], values[right]);
        }

        return values[Outputs[0]];
    }

    private int Emit(Form form)
    {
        _budget.Descend();
        _budget.Spend(20);
        return form switch
        {
            NumberForm number => Constant(number.Value),
            SumForm sum => sum.Terms.Skip(1).Aggregate(Emit(sum.Terms[0]), (total, term) =>
                term is NegateForm negation ? Emit(Operation.Subtract, total, Emit(negation.Operand)) : Emit(Operation.Add, total, Emit(term))),
            NegateForm negation => Emit(Operation.Subtract, Constant(0), Emit(negation.Operand)),
            ProductForm product => product.Factors.Select(Emit).Aggregate((a, b) => Emit(Operation.Multiply, a, b)),
            QuotientForm quotient => Emit(Operation.Divide, Emit(quotient.Numerator), Emit(quotient.Denominator)),
            PowerForm { Exponent: NumberForm exponent } power when exponent.Value.AsInt() is > 0 and <= LargestMultipliedPower and var n => Raise(Emit(power.Base), n),
            PowerForm power => Emit(Operation.Power, Emit(power.Base), Emit(power.Exponent)),
            BuiltinForm { Function: Builtin.Exp or Builtin.Log or Builtin.Factorial, Arguments: [var x] } builtin when Emit(x) is var argument => Emit(
                builtin.Function == Builtin.Exp ? Operation.Exp : builtin.Function == Builtin.Log ? Operation.Log : Operation.Factorial, argument, argument),
            _ => _inputs.IndexOf(Notations.Write(form, Notation.Ascii)) is >= 0 and var position
                ? Emit(new Instruction(Operation.Input, position))
                : throw new UndeterminedException($"the formula needs a value for {Notations.Write(form, Notation.Ascii)}"),
        };
    }

    /// <summary>Right is 1 if the constant had to be rounded.</summary>
    private int Constant(Rational value) =>
        Emit(new Instruction(Operation.Constant, Right: value.Bits <= 53 && BigInteger.IsPow2(value.Denominator) ? 0 : 1, Value: value.ToDouble()));

    private int Raise(int value, int n) => n == 1 ? value
        : n % 2 == 1 ? Emit(Operation.Multiply, Raise(value, n - 1), value)
        : Raise(Emit(Operation.Multiply, value, value), n / 2);

    private int Emit(Operation operation, int left, int right) =>
        Emit(operation is Operation.Add or Operation.Multiply ? new(operation, Math.Min(left, right), Math.Max(left, right)) : new Instruction(operation, left, right));

    private int Emit(Instruction instruction)
    {
        if (_numbers.TryAdd(instruction, _instructions.Count))
        {
            _instructions.Add(instruction);
        }

        return _numbers[instruction];
    }
}
