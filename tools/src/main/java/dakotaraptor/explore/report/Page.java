package dakotaraptor.explore.report;

import dakotaraptor.explore.Names;
import java.util.List;

/** Text for a terminal of some width. A line that is too long goes on in the next, further in. */
public final class Page {
    /** The width where there is no terminal to ask. */
    static final int USUAL_WIDTH = 80;

    private static final int NARROWEST = 20;

    private final int width;
    private final StringBuilder text = new StringBuilder();

    public Page(int width) {
        this.width = Math.max(NARROWEST, width);
    }

    int width() {
        return width;
    }

    /** Adds a line, which may hold the guest's text. */
    public Page line(String line) {
        String rest = Names.printable(line).stripTrailing();
        int margin = rest.length() - rest.stripLeading().length();
        return wrap(rest, margin == 0 ? 0 : margin + 2);
    }

    public Page lines(List<String> lines) {
        lines.forEach(this::line);
        return this;
    }

    /** Adds a line whose further parts begin at the column {@code margin}. */
    public Page wrap(String line, int margin) {
        String indent = " ".repeat(Math.min(margin, width / 2));
        String rest = line;
        for (int end = fitting(rest); end < rest.length(); end = fitting(rest)) {
            int cut = breakBefore(rest, end, indent.length());
            text.append(rest.substring(0, cut).stripTrailing()).append('\n');
            rest = indent + rest.substring(cut).stripLeading();
        }
        text.append(rest).append('\n');
        return this;
    }

    /** Adds a line that must stay whole, so that it can be pasted. */
    void command(String line) {
        text.append("  ").append(line).append('\n');
    }

    @Override
    public String toString() {
        return text.toString();
    }

    /** How many columns the text takes. */
    static int widthOf(String text) {
        return text.codePoints().map(Page::columnsOf).sum();
    }

    /** How many of the line's chars fit. */
    private int fitting(String line) {
        int end = 0;
        for (int used = 0; end < line.length(); end = line.offsetByCodePoints(end, 1)) {
            used += columnsOf(line.codePointAt(end));
            if (used > width) {
                break;
            }
        }
        return end;
    }

    /** In an indented line, before a place or after a clause if that wastes little. Else after a word, or anywhere. */
    private static int breakBefore(String line, int end, int indent) {
        int clause = Math.max(line.lastIndexOf(", ", end - 1), line.lastIndexOf(": ", end - 1)) + 1;
        int place = line.lastIndexOf(" at ", end);
        if (indent > 0 && place > indent && place > Math.max(clause, end / 2) && !line.startsWith(" at pc", place)) {
            return place;
        } else if (indent > 0 && clause > indent && clause > end * 2 / 3) {
            return clause;
        }
        int space = line.lastIndexOf(' ', end);
        return space > indent && !line.substring(0, space).isBlank() ? space : end;
    }

    /** The scripts of East Asia, their punctuation and the emoji take two. */
    private static int columnsOf(int character) {
        boolean wide = (character >= 0x2e80 && character <= 0xd7a3)
                || (character >= 0xf900 && character <= 0xfaff)
                || (character >= 0xff00 && character <= 0xff60)
                || character >= 0x1f300;
        return wide ? 2 : 1;
    }
}
