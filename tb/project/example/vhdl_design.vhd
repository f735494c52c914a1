-- A user's VHDL design: all three cores, with the constants of `izkey convert --to vhdl`.
library ieee;
use ieee.std_logic_1164.all;
use work.izkey_cores.all;
use work.izkey_key.all;

entity vhdl_design is
    port (
        clk, rst, dq_in, host_write                 : in  std_logic;
        address, write_data                         : in  std_logic_vector(7 downto 0);
        read_data                                   : out std_logic_vector(7 downto 0);
        key_pulls, hosted_pulls, changed, tag_loads : out std_logic
    );
end entity;

architecture structure of vhdl_design is
begin
    key : iz1991
        generic map (CLK_HZ => 8_000_000, CONTENTS => IZKEY_CONTENTS)
        port map (clk => clk, rst => rst, rom_id => IZKEY_ROM_ID, dq_in => dq_in, dq_pull => key_pulls);

    hosted : iz1991_hosted
        port map (
            clk => clk, ce => '1', rst => rst, rom_id => IZKEY_ROM_ID, dq_in => dq_in, dq_pull => hosted_pulls,
            host_address => address, host_read_data => read_data,
            host_write => host_write, host_write_data => write_data, changed => changed
        );

    tag : iz2804
        generic map (CLOCKS_PER_BIT => IZKEY_CLOCKS_PER_BIT)
        port map (field_clk => clk, rst => rst, id => IZKEY_TAG_ID, load_on => tag_loads);
end architecture;
