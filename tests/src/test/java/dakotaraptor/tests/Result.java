package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;

/** How a process ended. The text of {@code out} has one character for each byte, so nothing is lost in decoding. */
public record Result(int status, String out, String err) {
    public byte[] outBytes() {
        return out.getBytes(StandardCharsets.ISO_8859_1);
    }

    /** Asserts status 0, and returns standard output. */
    public String succeeded() {
        assertThat(status).as("status, after:%n%s%s", out, err).isZero();
        return out;
    }

    /** Asserts a failure of {@code dakota} itself: status 125 and one line that has all these words. */
    public void failedWith(String... words) {
        assertThat(status).as("status, after:%n%s%s", out, err).isEqualTo(125);
        assertThat(err).startsWith("dakota: ").hasLineCount(1).contains(words);
    }
}
