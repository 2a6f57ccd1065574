using Depo.Domain;

namespace Depo.Storage;

public static class FiledMessages
{
    /// <summary>By channel, or <c>*</c> for all, and the time of arrival.</summary>
    public static Index<FiledMessage> Notices { get; } = new("notices", filed =>
        from channel in (string[])["*", filed.Channel]
        where filed.IsNotice || filed.IsUnmatched
        select Keys.Of(channel, Keys.Time(filed.InboundFile.At)));

    /// <summary>The letters that have never been found closed, by the time of arrival.</summary>
    public static Index<FiledMessage> NewLetters { get; } =
        new("letters", filed => filed is { IsLetter: true, WasClosed: null } ? Keys.Time(filed.InboundFile.At) : null);

    /// <summary>By channel and reference, in capitals.</summary>
    public static Index<FiledMessage> LettersByReference { get; } = new("letter", filed =>
        filed is { IsLetter: true, Message.Reference: { } reference } ? Keys.Prefix(filed.Channel, reference.ToUpperInvariant()) : null);

    public static Collection<FiledMessage> All { get; } = new("messages", Notices, NewLetters, LettersByReference);
}
