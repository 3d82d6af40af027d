/* The whole program lives in DDR2: code, constants, variables, heap, and the stack at the top.
   The Makefile sets __ram_size and __stack_size. */

OUTPUT_ARCH(riscv)
ENTRY(_start)

MEMORY {
  ddr2 : ORIGIN = DEFINED(__ram) ? __ram : 0x10000000,
         LENGTH = DEFINED(__ram_size) ? __ram_size : 64M
}

/* The permissions mean nothing to the board, but keep ld from warning. */
PHDRS {
  code PT_LOAD FLAGS(5);
  data PT_LOAD FLAGS(6);
  zeros PT_LOAD FLAGS(6);
  tls PT_TLS;
}

SECTIONS {
  .text : {
    KEEP(*(.init))
    *(.text .text.*)
  } > ddr2 : code

  .rodata : ALIGN(8) {
    *(.rodata .rodata.* .srodata .srodata.*)
    KEEP(*(.eh_frame))
  } > ddr2 : code

  .init_array : ALIGN(8) {
    __preinit_array_start = .;
    KEEP(*(.preinit_array))
    __preinit_array_end = .;
    __init_array_start = .;
    KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*) .init_array))
    __init_array_end = .;
    __fini_array_start = .;
    KEEP(*(SORT_BY_INIT_PRIORITY(.fini_array.*) .fini_array))
    __fini_array_end = .;
    . = ALIGN(64);
    __data_source = .;
  } > ddr2 : code

  /* A reset keeps RAM as it is. So the first values of variables are stored apart, just below the
     variables, and start.S copies them at every start. */
  .data ALIGN(__data_source + SIZEOF(.data) + SIZEOF(.tdata) + 64, 64) : AT(__data_source) {
    __data_start = .;
    *(.data .data.*)
    __global_pointer$ = . + 0x800;
    *(.sdata .sdata.*)
    . = ALIGN(64);
  } > ddr2 : data

  /* picolibc keeps errno and the like in thread-local storage. */
  .tdata : AT(__data_source + SIZEOF(.data)) {
    *(.tdata .tdata.*)
    . = ALIGN(8);
  } > ddr2 : data : tls
  __data_end = ADDR(.tdata) + SIZEOF(.tdata);

  .tbss : { *(.tbss .tbss.* .tcommon) } > ddr2 : tls
  __tls_base = SIZEOF(.tdata) ? ADDR(.tdata) : ADDR(.tbss);

  .bss (NOLOAD) : AT(ADDR(.bss)) {
    /* ld gives .tbss no room of its own. */
    . = MAX(., ADDR(.tbss) + SIZEOF(.tbss));
    *(.sbss .sbss.* .bss .bss.* COMMON)
    . = ALIGN(8);
    __bss_end = .;
  } > ddr2 : zeros

  __stack = ORIGIN(ddr2) + LENGTH(ddr2);
  __heap_start = __bss_end;
  __heap_end = __stack - (DEFINED(__stack_size) ? __stack_size : 1M);
  ASSERT(__heap_start <= __heap_end, "the program leaves no room for its stack")
}
