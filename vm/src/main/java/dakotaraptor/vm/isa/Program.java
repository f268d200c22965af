package dakotaraptor.vm.isa;

import java.util.Map;

/** What the {@link Assembler} makes: bytes that belong at {@code origin}, and the values of labels and constants. */
@SuppressWarnings("ArrayRecordComponent") // The bytes are handed over to be loaded, and never compared.
public record Program(long origin, byte[] bytes, Map<String, Long> symbols) {
    /** The address of a label, which must exist. */
    public long address(String label) {
        Long address = symbols.get(label);
        if (address == null) {
            throw new IllegalArgumentException("no label " + label);
        }
        return address;
    }
}
