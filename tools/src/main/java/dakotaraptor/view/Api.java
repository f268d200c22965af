package dakotaraptor.view;

import dakotaraptor.view.Session.Unit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The questions that the page asks of a session. {@code live.js} is the other end. */
record Api(Session session) {
    /** The answer, or null if there is no such question. A malformed one is an illegal argument. */
    @Nullable
    Object ask(String question, Map<String, List<String>> parameters) {
        Query query = new Query(parameters);
        return switch (question) {
            case "timeline" -> session.timeline(query.count("first"));
            case "state" -> session.at(query.number("at")).state(query.pid());
            case "step" -> {
                long moment = session.step(query.number("at"), query.unit(), query.number("direction") > 0);
                yield session.at(moment).state(query.pid());
            }
            case "lookup" -> session.at(query.number("at")).lookUp(query.pid(), query.address());
            default -> null;
        };
    }

    /** Takes keys, and answers whether the run can still use them. */
    boolean type(byte[] keys) {
        session.input(keys, true);
        return session.record().canGoOn();
    }

    private record Query(Map<String, List<String>> parameters) {
        long number(String name) {
            try {
                return Long.parseLong(text(name));
            } catch (NumberFormatException e) {
                throw new IllegalArgumentException(name + " is not a number");
            }
        }

        int count(String name) {
            return (int) Math.max(0, Math.min(number(name), Integer.MAX_VALUE));
        }

        int pid() {
            return number("pid") < 0 ? Pictures.NO_PROCESS : count("pid");
        }

        long address() {
            try {
                return Long.parseUnsignedLong(text("address").replaceFirst("^0x", ""), 16);
            } catch (NumberFormatException e) {
                throw new IllegalArgumentException("An address is at most 16 hexadecimal digits.");
            }
        }

        Unit unit() {
            try {
                return Unit.valueOf(text("unit").toUpperCase(Locale.ROOT));
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException("unit is neither instruction nor line");
            }
        }

        private String text(String name) {
            List<String> values = parameters.get(name);
            if (values == null) {
                throw new IllegalArgumentException(name + " is missing");
            }
            return values.get(0);
        }
    }
}
