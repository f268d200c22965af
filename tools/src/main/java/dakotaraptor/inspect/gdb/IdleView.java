package dakotaraptor.inspect.gdb;

import dakotaraptor.vm.debug.GuestThread;

/** The idle flow as a thread in gdb. It is shown only while it has the hart. */
record IdleView(int id, GuestThread hart) implements GuestThread {
    @Override
    public String name() {
        return "idle";
    }

    @Override
    public String state() {
        return "no task is running";
    }

    @Override
    public long register(int number) {
        return hart.register(number);
    }

    @Override
    public boolean setRegister(int number, long value) {
        return hart.setRegister(number, value);
    }

    @Override
    public long translate(long address) {
        return hart.translate(address);
    }
}
