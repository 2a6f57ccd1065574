using System.Text.Json.Serialization;

namespace Depo.Contracts.Api;

/// <summary>An instruction or a document in one list of a <see cref="DayReport"/>.</summary>
/// <param name="Status">What it became or, where it is open, what it was at the period's end.</param>
public sealed record DayInstruction(string Id, string? Channel, Status Status)
{
    /// <summary>When the platform learnt of it. Absent where it is open.</summary>
    public DateTimeOffset? At { get; init; }

    public string? Type { get; init; }

    public string? Reference { get; init; }

    public string? ReasonCode { get; init; }

    public DateOnly? SettlementDate { get; init; }

    public Direction? Direction { get; init; }

    public string? Account { get; init; }

    public string? Isin { get; init; }

    public decimal? Quantity { get; init; }

    public QuantityType? QuantityType { get; init; }

    public string? Currency { get; init; }

    /// <summary>Absent on a free transfer.</summary>
    public decimal? Amount { get; init; }
}

/// <summary>What was paid and received in the period, less reversals, and what was due by the day and had not settled.</summary>
public sealed record DayCash(string Channel, string Currency, decimal Paid, decimal Received, decimal ToPay, decimal ToReceive);

/// <param name="HasOpening">False where no statement or accepted load covers it, so that the figures are only the sum of movements.</param>
public sealed record DayPosition(
    string Channel, string Account, string Isin, QuantityType QuantityType, decimal Held, decimal Available, bool HasOpening);

/// <summary>How one account was compared with the depository's statement, and with the firm's books.</summary>
public sealed record DayAccount(string Channel, string Account, StatementUse Statement)
{
    /// <summary>The depository's reference of the latest statement, which is an earlier one where none was used.</summary>
    public string? StatementId { get; init; }

    public DateTimeOffset? StatementAt { get; init; }

    public int? StatementAgeDays { get; init; }

    /// <summary>Its positions with an open <c>position-differs</c> break.</summary>
    public int Differing { get; init; }

    /// <summary>The load of the firm's books that lists it, or reports it as missing.</summary>
    public string? LoadId { get; init; }

    public AccountComparison? Books { get; init; }
}

/// <summary>Whether an account's positions were held against a statement.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<StatementUse>))]
public enum StatementUse
{
    /// <summary>There is no new whole statement of the account.</summary>
    None = 1,

    /// <summary>The statement was its first. It set the opening balances, and there was nothing to compare it with.</summary>
    Opening,

    /// <summary>What differed is in <c>position-differs</c> breaks.</summary>
    Compared,
}

/// <summary>A break that was open at the period's end.</summary>
public sealed record DayBreak(string Id, string? Channel, string Kind, DateTimeOffset OpenedAt)
{
    public string? InstructionId { get; init; }

    public string? Account { get; init; }

    public string? Isin { get; init; }
}

/// <summary>Something that a person did, other than submitting or reading.</summary>
/// <param name="Position">That of its record in the audit trail, which has the person's words.</param>
public sealed record DayAction(long Position, string? Channel, DateTimeOffset At, string Action, string By)
{
    public string? ApprovedBy { get; init; }

    public string? InstructionId { get; init; }

    public string? BreakId { get; init; }

    public string? LoadId { get; init; }

    /// <summary>An entry of the firm's tables.</summary>
    public string? EntryId { get; init; }

    public string? EntryCode { get; init; }
}
