package dakotaraptor.vm.board;

/** Why a machine stopped. */
public sealed interface Halt {
    /** The guest switched it off: with status 0 if all went well. */
    record PoweredOff(int status) implements Halt {}

    /** The user asked. */
    record Quit() implements Halt {}

    /** It had run for as long as it was allowed. */
    record TimedOut() implements Halt {}

    /** It could not go on. The reason is one line for the user. */
    record Failed(String reason) implements Halt {}
}
