package dakotaraptor.vm.isa;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Assembles GNU syntax into one flat {@link Program}: labels (numeric ones too), {@code #} comments, expressions, the
 * usual pseudo-instructions, and the directives {@code .equ .balign .align .irp .string .ascii .byte .half .word .dword
 * .zero}. Nothing is compressed unless it is written as a {@code c.} form.
 *
 * <p>The length of {@code li} depends on its value, which may depend on a later label. So the source is assembled
 * again until no label moves, and only that last pass reports errors.
 */
public final class Assembler {
    private static final int MAX_PASSES = 16;
    private static final int MAX_PADDING = 1 << 24;
    private static final int NOP = 0x13;
    private static final int C_NOP = 0x1;

    private record Statement(int line, String text) {}

    private final long origin;
    private final Expression.Scope scope = new Labels();
    private final Encoder encoder = new Encoder(scope);
    private final ByteArrayOutputStream output = new ByteArrayOutputStream();

    /** How often each numeric label has been defined so far. The second {@code 1:} is the symbol {@code 1:2}. */
    private final Map<String, Integer> definitions = new HashMap<>();

    private final Map<Long, Integer> lines = new HashMap<>();

    private Map<String, Long> symbols = new HashMap<>();
    private Map<String, Long> previousPass = Map.of();
    private @Nullable String firstError;
    private Statement current = new Statement(0, "");

    private Assembler(long origin) {
        this.origin = origin;
    }

    /**
     * Assembles {@code source} to run at {@code origin}.
     *
     * @throws IllegalArgumentException naming the first line that is wrong
     */
    public static Program assemble(String source, long origin) {
        return new Assembler(origin).assemble(repeat(statements(source)));
    }

    /** For a debugger: the number of the line that each instruction of {@code source} comes from, by its address. */
    public static Map<Long, Integer> lines(String source, long origin) {
        Assembler assembler = new Assembler(origin);
        assembler.assemble(repeat(statements(source)));
        return assembler.lines;
    }

    private Program assemble(List<Statement> statements) {
        for (int pass = 0; pass < MAX_PASSES; pass++) {
            pass(statements);
            if (firstError == null && (previousPass.isEmpty() || symbols.equals(previousPass))) {
                Map<String, Long> named = new HashMap<>();
                for (Map.Entry<String, Long> symbol : symbols.entrySet()) {
                    if (symbol.getKey().indexOf(':') < 0) {
                        named.put(symbol.getKey(), symbol.getValue());
                    }
                }
                return new Program(origin, output.toByteArray(), Map.copyOf(named));
            } else if (symbols.equals(previousPass)) {
                break;
            }
            previousPass = symbols;
        }
        throw new IllegalArgumentException(firstError != null ? firstError : "the labels never settle");
    }

    private void pass(List<Statement> statements) {
        symbols = new HashMap<>();
        definitions.clear();
        lines.clear();
        output.reset();
        firstError = null;
        for (Statement statement : statements) {
            current = statement;
            try {
                statement(statement.text());
            } catch (IllegalArgumentException e) {
                complain(String.valueOf(e.getMessage()));
            }
        }
    }

    private void complain(String problem) {
        if (firstError == null) {
            firstError = "line " + current.line() + ": " + problem + ": " + current.text();
        }
    }

    private static List<Statement> statements(String source) {
        List<Statement> statements = new ArrayList<>();
        for (int start = 0, number = 1; start < source.length(); number++) {
            int end = source.indexOf('\n', start);
            String line = source.substring(start, end < 0 ? source.length() : end);
            start += line.length() + 1;
            int comment = Text.find(line, '#', 0);
            for (String text : Text.split(comment < 0 ? line : line.substring(0, comment), ';')) {
                statements.add(new Statement(number, text));
            }
        }
        return statements;
    }

    /** Writes out every {@code .irp NAME, VALUE...} block once for each value. */
    private static List<Statement> repeat(List<Statement> statements) {
        List<Statement> result = new ArrayList<>();
        for (int i = 0; i < statements.size(); i++) {
            Statement head = statements.get(i);
            if (!head.text().startsWith(".irp ")) {
                result.add(head);
                continue;
            }
            int first = i + 1;
            for (int depth = 1; depth > 0; ) {
                if (++i == statements.size()) {
                    throw new IllegalArgumentException("line " + head.line() + ": .irp without .endr");
                }
                String text = statements.get(i).text();
                depth += text.startsWith(".irp ") ? 1 : text.equals(".endr") ? -1 : 0;
            }
            List<String> words = Text.split(head.text().substring(".irp ".length()), ',');
            for (String value : words.subList(1, words.size())) {
                List<Statement> body = new ArrayList<>();
                for (Statement inner : statements.subList(first, i)) {
                    body.add(new Statement(inner.line(), inner.text().replace("\\" + words.get(0), value)));
                }
                result.addAll(repeat(body));
            }
        }
        return result;
    }

    private void statement(String text) {
        int end = nameEnd(text);
        String name = text.substring(0, end);
        if (end > 0 && text.startsWith(":", end)) {
            label(name);
            statement(text.substring(end + 1).trim());
        } else if (name.startsWith(".")) {
            directive(name, Text.split(text.substring(end), ','));
        } else if (!text.isEmpty()) {
            List<String> operands = Text.split(text.substring(end), ',');
            List<String> expansion = Pseudo.expand(name, operands, pc(), scope);
            if (expansion.isEmpty()) {
                instruction(name, operands);
            }
            for (String real : expansion) {
                instruction(real.substring(0, nameEnd(real)), Text.split(real.substring(nameEnd(real)), ','));
            }
        }
    }

    private static int nameEnd(String text) {
        int end = 0;
        while (end < text.length() && Text.isNamePart(text.charAt(end))) {
            end++;
        }
        return end;
    }

    private void label(String name) {
        String symbol = name;
        if (Character.isDigit(name.charAt(0))) {
            definitions.put(name, definitions.getOrDefault(name, 0) + 1);
            symbol = name + ":" + definitions.get(name);
        }
        if (symbols.put(symbol, pc()) != null) {
            complain(name + " is defined twice");
        }
    }

    /** A wrong instruction still takes its room, so that an error in an early pass moves no label. */
    private void instruction(String mnemonic, List<String> operands) {
        int bits = 0;
        lines.put(pc(), current.line());
        try {
            bits = encoder.encode(mnemonic, operands, pc());
        } catch (IllegalArgumentException e) {
            complain(String.valueOf(e.getMessage()));
        }
        emit(bits, mnemonic.startsWith("c.") ? 2 : 4);
    }

    private void directive(String name, List<String> operands) {
        switch (name) {
            case ".equ", ".set" -> symbols.put(operand(operands, 0), value(operand(operands, 1)));
            case ".balign" -> align(size(operands));
            case ".align", ".p2align" -> align(1 << Math.min(size(operands), 31));
            case ".zero", ".space" -> output.writeBytes(new byte[size(operands)]);
            case ".byte" -> data(operands, 1);
            case ".half", ".2byte" -> data(operands, 2);
            case ".word", ".4byte" -> data(operands, 4);
            case ".dword", ".quad", ".8byte" -> data(operands, 8);
            case ".ascii" -> strings(operands, "");
            case ".string", ".asciz" -> strings(operands, "\0");
            case ".text", ".globl", ".global" -> {}
            default -> throw new IllegalArgumentException("unknown directive " + name);
        }
    }

    private static String operand(List<String> operands, int index) {
        if (index >= operands.size()) {
            throw new IllegalArgumentException("too few operands");
        }
        return operands.get(index);
    }

    private int size(List<String> operands) {
        long size = value(operand(operands, 0));
        if (size < 0 || size > MAX_PADDING) {
            throw new IllegalArgumentException("a size must be from 0 to " + MAX_PADDING);
        }
        return (int) size;
    }

    /** Pads with no-operations, so that code may run through. */
    private void align(int boundary) {
        if (Integer.bitCount(boundary) != 1 || boundary < 0 || boundary > MAX_PADDING) {
            throw new IllegalArgumentException("an alignment must be a power of two up to " + MAX_PADDING);
        }
        while ((pc() & (boundary - 1)) != 0) {
            switch ((int) pc() & 3) {
                case 0 -> emit(NOP, 4);
                case 2 -> emit(C_NOP, 2);
                default -> emit(0, 1);
            }
        }
    }

    private void data(List<String> operands, int size) {
        for (String operand : operands) {
            long value = value(operand);
            long excess = size == Long.BYTES ? 0 : value >> (size * Byte.SIZE);
            if (excess != 0 && excess != -1) {
                complain(operand + " is out of range");
            }
            emit(value, size);
        }
    }

    private void strings(List<String> operands, String terminator) {
        for (String quoted : operands) {
            if (quoted.length() < 2 || !quoted.startsWith("\"") || !quoted.endsWith("\"")) {
                throw new IllegalArgumentException("expected a string in double quotes");
            }
            StringBuilder text = new StringBuilder();
            for (int i = 1; i < quoted.length() - 1; i++) {
                char c = quoted.charAt(i);
                text.append(c == '\\' ? Text.unescape(quoted.charAt(++i)) : c);
            }
            output.writeBytes(text.append(terminator).toString().getBytes(StandardCharsets.UTF_8));
        }
    }

    private void emit(long value, int size) {
        for (int i = 0; i < size; i++) {
            output.write((int) (value >>> (i * Byte.SIZE)));
        }
    }

    private long value(String expression) {
        return Expression.evaluate(expression, scope);
    }

    private long pc() {
        return origin + output.size();
    }

    /** A label further on has the value that it had in the pass before. */
    private final class Labels implements Expression.Scope {
        @Override
        public long valueOf(String name) {
            if (name.equals(".")) {
                return pc();
            }
            String symbol = name;
            if (Character.isDigit(name.charAt(0))) {
                String number = name.substring(0, name.length() - 1);
                symbol = number + ":" + (definitions.getOrDefault(number, 0) + (name.endsWith("f") ? 1 : 0));
            }
            Long value = symbols.containsKey(symbol) ? symbols.get(symbol) : previousPass.get(symbol);
            if (value == null) {
                complain("unknown symbol " + name);
                return pc();
            }
            return value;
        }
    }
}
