using System.Numerics;
using System.Runtime.InteropServices;

namespace Pgf.Symbolic.Sweeping;

/// <summary>
/// Runs a tape on a block of points at a time with vector instructions. Beside each value it carries a first-order bound
/// on its rounding error, in units of 2⁻⁵³, so that a point where doubles cancel can be done again. One thread uses it.
/// </summary>
internal sealed class BlockEvaluator
{
    public const int Points = 128;

    public const double Unit = 1.0 / (1L << 53);

    /// <summary>Below this size, underflow may have lost digits that the bound does not count.</summary>
    public const double Least = 1e-290;

    private readonly Tape _tape;
    private readonly int[] _registers;
    private readonly double[] _values;
    private readonly double[] _errors;

    public BlockEvaluator(Tape tape)
    {
        // A register is used again after its value's last use, so that the block stays in the nearest cache.
        var instructions = tape.Instructions;
        var lastUse = new int[instructions.Length];
        for (var i = 0; i < instructions.Length; i++)
        {
            lastUse[i] = instructions[i].Operation == Operation.Constant || tape.Outputs.Contains(i) ? int.MaxValue : i;
            foreach (var operand in Operands(instructions[i]).Where(operand => lastUse[operand] < i))
            {
                lastUse[operand] = i;
            }
        }

        (_tape, _registers) = (tape, new int[instructions.Length]);
        var (free, count) = (new Stack<int>(), 0);
        for (var i = 0; i < instructions.Length; i++)
        {
            _registers[i] = instructions[i].Operation != Operation.Constant && free.TryPop(out var register) ? register : count++;
            foreach (var operand in Operands(instructions[i]).Where(operand => lastUse[operand] == i))
            {
                free.Push(_registers[operand]);
            }
        }

        (_values, _errors) = (new double[count * Points], new double[count * Points]);
        for (var i = 0; i < instructions.Length; i++)
        {
            if (instructions[i] is (Operation.Constant, _, var isRounded, var value))
            {
                Values(i).Fill(value);
                Errors(i).Fill(isRounded * Math.Abs(value));
            }
        }
    }

    public Span<double> Values(int instruction) => _values.AsSpan(_registers[instruction] * Points, Points);

    public Span<double> Errors(int instruction) => _errors.AsSpan(_registers[instruction] * Points, Points);

    /// <summary>Whether every value of the block is in the safe range, with at most this relative error in units.</summary>
    public bool IsAccurate(int instruction, double tolerance)
    {
        Span<Vector<double>> values = Lanes(Values(instruction)), errors = Lanes(Errors(instruction));
        var all = Vector<long>.AllBitsSet;
        for (var i = 0; i < values.Length; i++)
        {
            var size = Vector.Abs(values[i]);
            all &= Vector.LessThanOrEqual(errors[i], size * tolerance) & Vector.GreaterThan(size, new(Least)) & Vector.LessThan(size, new(1 / Least));
        }

        return all == Vector<long>.AllBitsSet;
    }

    public void Run(Grid grid, int firstPoint)
    {
        var instructions = _tape.Instructions;
        for (var i = 0; i < instructions.Length; i++)
        {
            var (operation, left, right, _) = instructions[i];
            if (operation == Operation.Input)
            {
                grid.Fill(left, firstPoint, Values(i));
                Span<Vector<double>> values = Lanes(Values(i)), errors = Lanes(Errors(i));
                for (var lane = 0; lane < values.Length; lane++)
                {
                    errors[lane] = Vector.Abs(values[lane]);
                }
            }
            else if (operation > Operation.Divide)
            {
                Transcendental(operation, i, left, right);
            }
            else if (operation != Operation.Constant)
            {
                Arithmetic(operation, i, left, right);
            }
        }
    }

    private static int[] Operands(Instruction instruction) =>
        instruction.Operation <= Operation.Constant ? [] : instruction.Left == instruction.Right ? [instruction.Left] : [instruction.Left, instruction.Right];

    private static Span<Vector<double>> Lanes(Span<double> block) => MemoryMarshal.Cast<double, Vector<double>>(block);

    private void Arithmetic(Operation operation, int result, int left, int right)
    {
        // Each slice has a length that the compiler can see, which spares the loops their bounds checks.
        var lanes = Points / Vector<double>.Count;
        Span<Vector<double>> a = Lanes(Values(left))[..lanes], b = Lanes(Values(right))[..lanes], c = Lanes(Values(result))[..lanes];
        Span<Vector<double>> errorOfA = Lanes(Errors(left))[..lanes], errorOfB = Lanes(Errors(right))[..lanes], error = Lanes(Errors(result))[..lanes];
        var sign = new Vector<double>(operation == Operation.Subtract ? -1 : 1);
        switch (operation)
        {
            case Operation.Multiply:
                for (var i = 0; i < lanes; i++)
                {
                    var (x, y) = (a[i], b[i]);
                    var product = c[i] = x * y;
                    error[i] = Vector.MultiplyAddEstimate(Vector.Abs(x), errorOfB[i], Vector.MultiplyAddEstimate(Vector.Abs(y), errorOfA[i], Vector.Abs(product)));
                }

                break;
            case Operation.Divide:
                for (var i = 0; i < lanes; i++)
                {
                    var reciprocal = Vector<double>.One / b[i];
                    var size = Vector.Abs(c[i] = a[i] * reciprocal);
                    error[i] = Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(size, errorOfB[i], errorOfA[i]), Vector.Abs(reciprocal), size + size);
                }

                break;
            default:
                for (var i = 0; i < lanes; i++)
                {
                    var sum = c[i] = Vector.MultiplyAddEstimate(b[i], sign, a[i]);
                    error[i] = errorOfA[i] + errorOfB[i] + Vector.Abs(sum);
                }

                break;
        }
    }

    private void Transcendental(Operation operation, int result, int left, int right)
    {
        // The library's Γ is good to about this many units; its exp, ln and powers to two.
        const double GammaError = 1000;
        for (var i = 0; i < Points; i++)
        {
            var (a, b, errorOfA, errorOfB) = (Values(left)[i], Values(right)[i], Errors(left)[i], Errors(right)[i]);
            var size = Math.Abs(Values(result)[i] = Tape.Apply(operation, a, b));
            Errors(result)[i] = size < Least ? double.NaN : operation switch
            {
                Operation.Exp => size * (errorOfA + 2),
                Operation.Log => (errorOfA / a) + (2 * size),
                Operation.Power => size * (Math.Abs(b * errorOfA / a) + Math.Abs(Math.Log(Math.Abs(a)) * errorOfB) + 2),
                _ => a > 0 ? size * (((Math.Log(a + 1) + 1) * errorOfA) + GammaError) : double.NaN,
            };
        }
    }
}
