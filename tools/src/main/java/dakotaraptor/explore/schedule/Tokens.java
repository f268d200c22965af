package dakotaraptor.explore.schedule;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.zip.CRC32;

/**
 * Writes and reads the schedules of one program as shell words, such as {@code s2.q3JdW0hVAWcBAgRk}. After the format
 * comes URL-safe Base64 of:
 *
 * <pre>
 * the CRCs of the version (2 bytes), of the ELF (3) and of the arguments (2)
 * in varints: how many addresses are unwatched, those addresses, and four numbers for each switch
 * the CRC of all that (2)
 * </pre>
 */
public final class Tokens {
    /** Changes whenever the same switches would come to mean another run. */
    private static final String FORMAT = "s2.";

    private static final int SHORT_CRC = 2;
    private static final int LONG_CRC = 3;
    private static final int FIXED_BYTES = 3 * SHORT_CRC + LONG_CRC;
    private static final int MOST_VARINT_BYTES = 9;
    private static final int VARINT_BITS = 7;
    private static final int MORE = 1 << VARINT_BITS;

    private final byte[] version;
    private final byte[] elf;
    private final byte[] arguments;

    /** Tokens for this version of dakota, this ELF file and these arguments, of which its name is the first. */
    public Tokens(String version, byte[] elf, List<String> argv) {
        this.version = version.getBytes(StandardCharsets.UTF_8);
        this.elf = elf.clone();
        this.arguments = String.join("\0", argv).getBytes(StandardCharsets.UTF_8);
    }

    public String write(Schedule schedule) {
        int varints = 1 + schedule.unwatched().size() + 4 * schedule.size();
        ByteBuffer out = ByteBuffer.allocate(FIXED_BYTES + varints * MOST_VARINT_BYTES);
        out.put(crc(ByteBuffer.wrap(version), SHORT_CRC));
        out.put(crc(ByteBuffer.wrap(elf), LONG_CRC));
        out.put(crc(ByteBuffer.wrap(arguments), SHORT_CRC));
        putVarint(out, schedule.unwatched().size());
        schedule.unwatched().forEach(pc -> putVarint(out, pc));
        for (Switch change : schedule.switches()) {
            putVarint(out, change.thread());
            putVarint(out, change.site() + (long) Switch.SITES * change.question());
            putVarint(out, change.visit());
            putVarint(out, change.next());
        }
        out.put(crc(out.slice(0, out.position()), SHORT_CRC));
        return FORMAT
                + StandardCharsets.US_ASCII.decode(
                        Base64.getUrlEncoder().withoutPadding().encode(out.flip()));
    }

    public Schedule read(String token) throws BadTokenException {
        ByteBuffer in = unwrap(token);
        expect(in, version, SHORT_CRC, "the schedule was made by another version of dakota");
        expect(in, elf, LONG_CRC, "the schedule was made for another program, or another build of this one");
        expect(in, arguments, SHORT_CRC, "the schedule was made for this program with other arguments or another name");
        List<Switch> switches = new ArrayList<>();
        List<Long> unwatched = new ArrayList<>();
        for (int left = below(Schedule.MOST_UNWATCHED + 1, in); left > 0; left--) {
            unwatched.add(varint(in));
        }
        while (in.hasRemaining()) {
            if (switches.size() == Schedule.MOST_SWITCHES) {
                throw damaged();
            }
            int any = Integer.MAX_VALUE;
            int thread = below(any, in);
            int place = below(any, in);
            switches.add(
                    new Switch(thread, place % Switch.SITES, below(any, in), below(any, in), place / Switch.SITES));
        }
        return new Schedule(switches, unwatched);
    }

    /** Checks the format and the last CRC, and returns what lies between them. */
    private static ByteBuffer unwrap(String token) throws BadTokenException {
        if (!token.startsWith(FORMAT)) {
            throw new BadTokenException(
                    token.matches("s[0-9]+\\..*")
                            ? "the schedule was made by another version of dakota"
                            : "that is not a schedule token; 'dakota explore' prints them");
        }
        ByteBuffer all;
        try {
            all = ByteBuffer.wrap(Base64.getUrlDecoder().decode(token.substring(FORMAT.length())));
        } catch (IllegalArgumentException e) {
            throw damaged();
        }
        int end = all.limit() - SHORT_CRC;
        if (all.limit() < FIXED_BYTES || !crc(all.slice(0, end), SHORT_CRC).equals(all.slice(end, SHORT_CRC))) {
            throw damaged();
        }
        return all.limit(end);
    }

    private static void expect(ByteBuffer in, byte[] subject, int length, String otherwise) throws BadTokenException {
        if (!crc(ByteBuffer.wrap(subject), length).equals(in.slice(in.position(), length))) {
            throw new BadTokenException(otherwise);
        }
        in.position(in.position() + length);
    }

    private static BadTokenException damaged() {
        return new BadTokenException("the schedule token is damaged or incomplete");
    }

    private static ByteBuffer crc(ByteBuffer bytes, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes);
        return ByteBuffer.allocate(Integer.BYTES).putInt((int) crc.getValue()).slice(0, length);
    }

    private static void putVarint(ByteBuffer out, long value) {
        long rest = value;
        for (; rest >= MORE; rest >>= VARINT_BITS) {
            out.put((byte) (rest | MORE));
        }
        out.put((byte) rest);
    }

    private static long varint(ByteBuffer in) throws BadTokenException {
        long value = 0;
        for (int index = 0; index < MOST_VARINT_BYTES && in.hasRemaining(); index++) {
            byte next = in.get();
            value |= (long) (next & (MORE - 1)) << (index * VARINT_BITS);
            if ((next & MORE) == 0) {
                return value;
            }
        }
        throw damaged();
    }

    private static int below(int bound, ByteBuffer in) throws BadTokenException {
        long value = varint(in);
        if (value >= bound) {
            throw damaged();
        }
        return (int) value;
    }
}
