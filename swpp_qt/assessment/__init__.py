"""What a posterior says of a site: classes, depths, amplification and design spectra."""
