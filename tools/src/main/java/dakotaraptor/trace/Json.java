package dakotaraptor.trace;

import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;

/** A JSON object being written, on one line and in ASCII. Whatever a string holds, it stays a string. */
public final class Json {
    private final StringBuilder text = new StringBuilder();

    public Json put(String key, String value) {
        quote(member(key), value);
        return this;
    }

    public Json put(String key, long value) {
        member(key).append(value);
        return this;
    }

    public Json put(String key, boolean value) {
        member(key).append(value);
        return this;
    }

    public Json put(String key, Json value) {
        member(key).append(value);
        return this;
    }

    public Json put(String key, List<Json> values) {
        StringJoiner array = new StringJoiner(",", "[", "]");
        values.forEach(value -> array.add(value.toString()));
        member(key).append(array);
        return this;
    }

    public Json putStrings(String key, List<String> values) {
        StringJoiner array = new StringJoiner(",", "[", "]");
        values.forEach(value -> array.add(quote(new StringBuilder(), value)));
        member(key).append(array);
        return this;
    }

    /** Puts a number with three decimals. */
    public Json putThousandths(String key, long thousandths) {
        member(key).append(BigDecimal.valueOf(thousandths, 3).toPlainString());
        return this;
    }

    @Override
    public String toString() {
        return "{" + text + "}";
    }

    private StringBuilder member(String key) {
        return quote(text.isEmpty() ? text : text.append(','), key).append(':');
    }

    private static StringBuilder quote(StringBuilder out, String value) {
        out.append('"');
        for (int i = 0; i < value.length(); i++) {
            char next = value.charAt(i);
            if (next == '"' || next == '\\') {
                out.append('\\').append(next);
            } else if (next == '\n') {
                out.append("\\n");
            } else if (next < ' ' || next > '~') {
                out.append("\\u").append(HexFormat.of().toHexDigits(next));
            } else {
                out.append(next);
            }
        }
        return out.append('"');
    }
}
