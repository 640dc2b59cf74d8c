/* The first sector of the flash. The loader has no variables. */
MEMORY { FLASH(rx) : ORIGIN = 0x10000000, LENGTH = 4k }

SECTIONS {
    .boot2 : { KEEP(*(.boot2)) } > FLASH
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > FLASH
    .data : { *(.data*) *(.bss*) } > FLASH
}

ASSERT(ADDR(.text) == 0x10000100, "the boot stage looks for the vectors here")
ASSERT(SIZEOF(.data) == 0, "nothing sets up variables")
