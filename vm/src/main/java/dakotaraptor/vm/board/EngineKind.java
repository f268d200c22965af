package dakotaraptor.vm.board;

/** How instructions are executed. A guest cannot tell the difference. */
public enum EngineKind {
    /** Hot code is translated to JVM bytecode. */
    JIT,
    INTERPRETER
}
