-- Compares the package that izkey convert writes with the fixtures' key.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.izkey_key.all;

entity design_bench is
end entity;

architecture test of design_bench is
begin
    process
    begin
        assert IZKEY_ROM_ID(55 downto 0) = x"000000FBC52B02" severity failure;
        assert IZKEY_TAG_ID(39 downto 0) = x"330092A6D7" severity failure;
        assert IZKEY_CLOCKS_PER_BIT = 32 severity failure;
        for address in 0 to 255 loop
            assert unsigned(IZKEY_CONTENTS(2047 - 8 * address downto 2040 - 8 * address)) = address
                severity failure;
        end loop;
        report "all values hold";
        wait;
    end process;
end architecture;
