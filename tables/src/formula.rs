use crate::{Domain, Float, Invalid, Shape, error::require};

/// The approximation itself: what a table holds apart from its errors and its origin.
#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    shape: Shape,
    float: Float,
    domain: Domain,
    coefficients: Vec<Vec<f64>>,
}

impl Formula {
    /// Checks the coefficients against the shape and rounds them to `float`.
    /// `coefficients[j][i]` multiplies `x^i` in the polynomial `P_j`.
    pub fn new(
        shape: Shape,
        float: Float,
        domain: Domain,
        mut coefficients: Vec<Vec<f64>>,
    ) -> Result<Self, Invalid> {
        domain.validate()?;
        require!(
            coefficients.len() == shape.terms().len(),
            "wrong coefficient count: {shape} needs {} rows of coefficients, found {}",
            shape.terms().len(),
            coefficients.len()
        );
        for (j, (row, &terms)) in coefficients.iter_mut().zip(shape.terms()).enumerate() {
            require!(
                row.len() == terms,
                "wrong coefficient count: {shape} needs {terms} in coefficients[{j}], found {}",
                row.len()
            );
            for (i, value) in row.iter_mut().enumerate() {
                // Adding zero turns −0 into 0, which some JSON tools would do behind our back.
                *value = float.round(*value) + 0.0;
                require!(value.is_finite(), "coefficients[{j}][{i}] is not a finite {float}");
            }
        }
        Ok(Self { shape, float, domain, coefficients })
    }

    /// The form and size.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The type that holds the coefficients exactly.
    pub fn float(&self) -> Float {
        self.float
    }

    /// Where the approximation holds.
    pub fn domain(&self) -> Domain {
        self.domain
    }

    /// One row for each polynomial `P_j`, constant term first.
    pub fn coefficients(&self) -> &[Vec<f64>] {
        &self.coefficients
    }
}
