package dakotaraptor.os.mm;

import static dakotaraptor.os.mm.PageTableEntry.R;
import static dakotaraptor.os.mm.PageTableEntry.W;
import static dakotaraptor.os.mm.PageTableEntry.X;

import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.base.Failure;
import dakotaraptor.vm.board.Hardware;

/** What the book's {@code mm} keeps in globals: the frames, the ASIDs and the kernel's own address space. */
public record Memory(Hardware hardware, FrameAllocator frames, AsidAllocator asids, MemorySet kernelSpace) {
    /** Takes over the RAM above the kernel's image and builds the kernel's space, with {@code asidCount} ASIDs. */
    public static Memory init(Hardware hardware, int asidCount) throws Failure {
        long ramEnd = Layout.floor(Hardware.RAM_BASE + hardware.ramSize());
        FrameAllocator frames = new FrameAllocator(hardware, KernelImage.END, ramEnd);
        AsidAllocator asids = new AsidAllocator(hardware, asidCount);
        MemorySet kernelSpace = MemorySet.newBare(hardware, frames, asids, AsidAllocator.KERNEL);
        kernelSpace.mapIdentical(KernelImage.BASE, KernelImage.MODULES, R | X);
        kernelSpace.mapIdentical(KernelImage.MODULES, KernelImage.MODULES_END, R | W | X);
        kernelSpace.mapIdentical(KernelImage.BOOT_STACK_BOTTOM, ramEnd, R | W);
        return new Memory(hardware, frames, asids, kernelSpace);
    }

    public MemorySet newUserSpace() throws Failure {
        return MemorySet.newBare(hardware, frames, asids, AsidAllocator.NONE);
    }
}
