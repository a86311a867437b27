"""H/V by the diffuse field or by body waves."""
