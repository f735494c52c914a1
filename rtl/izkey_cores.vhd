-- SPDX-License-Identifier: MIT
-- The three Verilog cores as components, for a VHDL design (VHDL-93 or later). Add this file and
-- rtl/*.v to a project whose tools take both languages. Each core's .v file describes its ports.
library ieee;
use ieee.std_logic_1164.all;

package izkey_cores is
    component iz1991 is
        generic (
            CLK_HZ   : integer := 12_000_000;  -- 8 to 100 MHz
            -- Memory at power-up, address 00h on the left. The default is a new key's.
            CONTENTS : std_logic_vector(2047 downto 0) :=
                x"5555555555555555555555555555555555555555555555555555555555555555" &
                x"5555555555555555555555555555555555555555555555555555555555555555" &
                x"5555555555555555555555555555555555555555555555555555555555555555" &
                x"5555555555555555555555555555555555555555555555555555555555555555" &
                x"5555555555555555555555555555555555555555555555555555555555555555" &
                x"5555555555555555555555555555555555555555555555555555555555555555" &
                x"5555555555555555555555555555555555555555555555555555555555555555" &
                x"5555555555555555555555555555555555555555555555555555555555555555"
        );
        port (
            clk     : in  std_logic;
            rst     : in  std_logic;
            rom_id  : in  std_logic_vector(55 downto 0);
            dq_in   : in  std_logic;
            dq_pull : out std_logic
        );
    end component;

    component iz1991_hosted is
        generic (
            CLK_HZ : integer := 12_000_000  -- the rate of enabled cycles, 8 to 100 MHz
        );
        port (
            clk             : in  std_logic;
            ce              : in  std_logic;
            rst             : in  std_logic;
            rom_id          : in  std_logic_vector(55 downto 0);
            dq_in           : in  std_logic;
            dq_pull         : out std_logic;
            host_address    : in  std_logic_vector(7 downto 0);
            host_read_data  : out std_logic_vector(7 downto 0);
            host_write      : in  std_logic;
            host_write_data : in  std_logic_vector(7 downto 0);
            changed         : out std_logic
        );
    end component;

    component iz2804 is
        generic (
            CLOCKS_PER_BIT : integer := 64;  -- 64, 32 or 16
            INVERT         : integer := 0    -- 1 flips the stream
        );
        port (
            field_clk : in  std_logic;
            rst       : in  std_logic;
            id        : in  std_logic_vector(39 downto 0);
            load_on   : out std_logic
        );
    end component;
end package;
