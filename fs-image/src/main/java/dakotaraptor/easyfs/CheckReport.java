package dakotaraptor.easyfs;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a check found. Leaks are what an interrupted write leaves: they cost space, harm no file and can be reclaimed.
 * Damage is anything else. Where there is damage nobody can tell what is unowned, so no leaks are counted.
 *
 * @param leakedInodes inodes that are taken but have no name
 * @param leakedBlocks data blocks that are taken but belong to no file
 * @param dirtyBlocks free blocks that are not zero, as the book's kernel needs them to be
 */
public record CheckReport(List<Damage> damage, int leakedInodes, int leakedBlocks, int dirtyBlocks) {
    /** One fault, in one line, and the file whose contents it puts in doubt if there is one. */
    public record Damage(String message, @Nullable FileName file) {}

    public boolean hasLeaks() {
        return leakedInodes + leakedBlocks + dirtyBlocks > 0;
    }

    public boolean isClean() {
        return damage.isEmpty() && !hasLeaks();
    }
}
