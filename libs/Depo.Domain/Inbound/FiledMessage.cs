namespace Depo.Domain;

/// <summary>An inbound message as it first came.</summary>
/// <param name="IsNotice">Whether it is no reply, or tells more than a reply does.</param>
/// <param name="IsUnmatched">Whether it is a reply to nothing that we know, which lists it among the notices too.</param>
public sealed record FiledMessage(string Channel, InboundFile InboundFile, InboundMessage Message, bool IsNotice, bool IsUnmatched = false)
{
    /// <summary>True on free text for a person to read. It is a notice even if it names a message of ours.</summary>
    public bool? IsLetter { get; init; }

    /// <summary>True once a letter has been found read or answered. It stays so even if the letter opens again.</summary>
    public bool? WasClosed { get; init; }

    /// <summary>On the last part of a file, the whole of it.</summary>
    public NamedFile? Joined { get; init; }
}
