package dakotaraptor.compile;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The words for a compiler, understood only as far as is needed to choose a library and the flags to put around them.
 *
 * @param sources the words that name C and C++ files
 * @param preprocessorFlags those that bear on what the sources include
 */
record Request(List<String> words, List<String> sources, List<String> preprocessorFlags) {
    private static final List<String> PREPROCESSOR_FLAGS = List.of("-I", "-D", "-U", "-include", "-iquote");
    private static final Set<String> OTHERS_WITH_VALUE = Set.of("-o", "-MF", "-MT", "-MQ", "-x", "-L", "-l", "-T");
    private static final Set<String> STOP_BEFORE_LINKING = Set.of("-c", "-S", "-E", "-M", "-MM", "-fsyntax-only");

    static Request of(List<String> words) {
        List<String> sources = new ArrayList<>();
        List<String> preprocessorFlags = new ArrayList<>();
        for (int i = 0; i < words.size(); i++) {
            String word = words.get(i);
            if (PREPROCESSOR_FLAGS.contains(word) && i + 1 < words.size()) {
                preprocessorFlags.addAll(List.of(word, words.get(++i)));
            } else if (PREPROCESSOR_FLAGS.stream().anyMatch(word::startsWith)) {
                preprocessorFlags.add(word);
            } else if (OTHERS_WITH_VALUE.contains(word)) {
                i++;
            } else if (!word.startsWith("-") && Language.of(word) != null && Files.isRegularFile(Path.of(word))) {
                sources.add(word);
            }
        }
        return new Request(words, sources, preprocessorFlags);
    }

    boolean has(Language language) {
        return sources.stream().anyMatch(source -> Language.of(source) == language);
    }

    boolean links() {
        return words.stream().noneMatch(STOP_BEFORE_LINKING::contains);
    }

    /** What to call the sources in a message. */
    String subject() {
        return sources.isEmpty() ? "this" : sources.get(0);
    }
}
