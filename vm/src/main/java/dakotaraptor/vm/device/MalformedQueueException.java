package dakotaraptor.vm.device;

/** A driver has broken the rules of a virtqueue, so badly that there is no request to answer with an error. */
final class MalformedQueueException extends Exception {
    private static final long serialVersionUID = 1;

    MalformedQueueException(String cause) {
        super(cause, null, false, false);
    }
}
