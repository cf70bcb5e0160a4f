entity buf is
  generic (mode : string := "slow"; boost : boolean := false);
  port (terminal a_signal : electrical; signal d_drive : in bit);
end entity;
architecture ideal of buf is begin end architecture;
