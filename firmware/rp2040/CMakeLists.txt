# scripts/build-firmware runs this, with PICO_BOARD set to pico or pico2.
cmake_minimum_required(VERSION 3.19)
# Any flash chip answers this boot stage, and its speed is of no account: the code runs from RAM.
if(PICO_BOARD STREQUAL "pico")
  set(PICO_DEFAULT_BOOT_STAGE2 boot2_generic_03h)
endif()
include(${PICO_SDK_PATH}/pico_sdk_init.cmake)
project(ws28xx C CXX ASM)
set(CMAKE_C_STANDARD 11)
# For the boot stage too, which is a program of its own. Flash chips take its command at 50 MHz.
add_compile_definitions(PICO_FLASH_SPI_CLKDIV=4)
pico_sdk_init()

file(GLOB SOURCES protocol/*.c hardware/*.c)
set_source_files_properties(${SOURCES} loader/loader.c PROPERTIES COMPILE_OPTIONS
  "-Wall;-Wextra;-Wshadow;-Wmissing-prototypes;-Werror")

add_executable(bridge ${SOURCES})
target_include_directories(bridge PRIVATE protocol hardware loader)
target_link_libraries(bridge
  pico_runtime pico_time pico_unique_id pico_bootrom
  hardware_dma hardware_flash hardware_pio hardware_watchdog tinyusb_device)

string(SUBSTRING ${PICO_PLATFORM} 0 6 CHIP)
string(TOUPPER ${CHIP} CHIP)
target_compile_definitions(bridge PRIVATE
  BOARD_NAME="${CHIP}"
  SYS_CLK_HZ=125000000
  # The crystals of some other makers' boards are slow to start.
  PICO_XOSC_STARTUP_DELAY_MULTIPLIER=64
  # A panic stops at once, and the watchdog restarts the board.
  PICO_PANIC_FUNCTION=
  # The same sources give the same image.
  PICO_NO_BI_PROGRAM_BUILD_DATE=1)
target_compile_options(bridge PRIVATE -ffile-prefix-map=${PICO_SDK_PATH}=sdk)

if(PICO_RP2040)
  # Erratum RP2040-E5: without this, an early chip may not enumerate behind a hub.
  target_compile_definitions(bridge PRIVATE PICO_RP2040_USB_DEVICE_ENUMERATION_FIX=1)

  # The loader puts the program into RAM. The flash and its boot stage are there all the same.
  pico_set_binary_type(bridge no_flash)
  set_source_files_properties(
    ${PICO_SDK_PATH}/src/rp2_common/hardware_flash/flash.c
    ${PICO_SDK_PATH}/src/rp2_common/pico_unique_id/unique_id.c
    PROPERTIES COMPILE_OPTIONS -UPICO_NO_FLASH)

  add_executable(loader loader/loader.c $<TARGET_OBJECTS:bs2_default_library>)
  target_include_directories(loader PRIVATE protocol)
  target_compile_options(loader PRIVATE -Os -ffreestanding)
  target_link_libraries(loader pico_base_headers hardware_structs_headers)
  target_link_options(loader PRIVATE -nostdlib -T${CMAKE_CURRENT_LIST_DIR}/loader/loader.ld)
  pico_add_bin_output(loader)
else()
  pico_set_binary_type(bridge copy_to_ram)
endif()

pico_set_printf_implementation(bridge none)
pico_set_float_implementation(bridge none)
pico_set_double_implementation(bridge none)
pico_set_program_name(bridge "WS28xx Bridge")
pico_add_bin_output(bridge)
