package dakotaraptor.cli;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Ends any command with {@code dakota: MESSAGE} on standard error and status 125. The message names the cause. */
final class CommandFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    CommandFailure(String message) {
        super(message);
    }

    /** A failure of the host's I/O on {@code subject}, usually a path: {@code my.img: no such file}. */
    CommandFailure(Object subject, IOException cause) {
        super(about(subject.toString(), reason(cause)), cause);
    }

    /** Says what went wrong, and with which file if the exception knows. */
    static String describe(IOException failure) {
        return failure instanceof FileSystemException e && e.getFile() != null
                ? about(e.getFile(), reason(e))
                : reason(failure);
    }

    private static String about(String subject, String reason) {
        return reason.startsWith(subject) ? reason : subject + ": " + reason;
    }

    private static String reason(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such file";
        } else if (failure instanceof AccessDeniedException) {
            return "permission denied";
        } else if (failure instanceof FileAlreadyExistsException) {
            return "already exists";
        } else if (failure instanceof FileSystemException e && e.getReason() != null) {
            return e.getReason();
        }
        return failure.getMessage() == null ? failure.getClass().getSimpleName() : failure.getMessage();
    }
}
