package dakotaraptor.debuginfo;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is made when it is first needed, under the lock that guards what it is made from. */
final class Lazy<T> {
    private final Object lock;
    private final Supplier<T> maker;
    private volatile @Nullable T value;

    Lazy(Object lock, Supplier<T> maker) {
        this.lock = lock;
        this.maker = maker;
    }

    T get() {
        T known = value;
        if (known != null) {
            return known;
        }
        synchronized (lock) {
            known = value;
            if (known == null) {
                known = maker.get();
                value = known;
            }
            return known;
        }
    }
}
