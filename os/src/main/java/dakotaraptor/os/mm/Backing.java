package dakotaraptor.os.mm;

import dakotaraptor.os.base.Failure;

/** Where the pages of a {@link LazyArea} come from. An offset is in bytes, and on a page boundary. */
public interface Backing {
    /** Private pages of zeros. */
    Backing ZEROS = (offset, page) -> {};

    /** Puts the contents of a page into an array of zeros, and changes nothing else. */
    void read(long offset, byte[] page);

    /** One more area rests on this. */
    default void retain() {}

    /** One area fewer does. */
    default void release() {}

    /** A backing whose frames every area maps as they are. From any other, each area gets a copy. */
    interface Shared extends Backing {
        /** The frame of a page, which stays this backing's own. It fails if there is no such page. */
        long frame(long offset) throws Failure;

        default boolean isWritable() {
            return true;
        }
    }
}
