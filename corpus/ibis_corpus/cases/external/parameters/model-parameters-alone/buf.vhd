library ieee;
use ieee.std_logic_1164.all;
use ieee.electrical_systems.all;
entity buf is
  generic (fast : boolean := false);
  port (terminal A_signal : electrical;
        signal D_drive : in std_logic;
        signal D_enable : in std_logic;
        signal D_receive : out std_logic;
        terminal A_puref : electrical;
        terminal A_pdref : electrical);
end entity buf;
architecture arch_typ of buf is
  quantity v across i through A_signal;
begin
  v == 50.0 * i;
end architecture arch_typ;
