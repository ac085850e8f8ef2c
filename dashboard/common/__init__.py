"""What the pages share: blocks, cached reading, access, the chosen run and forms."""
