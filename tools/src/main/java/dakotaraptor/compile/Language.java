package dakotaraptor.compile;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a source file is written in, going by its name. */
enum Language {
    C(".c"),
    CPP(".cc", ".cpp", ".cxx");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> endings;

    Language(String... endings) {
        this.endings = List.of(endings);
    }

    /** Null for a name that is not a source's. */
    static @Nullable Language of(String fileName) {
        for (Language language : values()) {
            for (String ending : language.endings) {
                if (fileName.endsWith(ending)) {
                    return language;
                }
            }
        }
        return null;
    }
}
